package grid

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"strings"
	"syscall"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

// connectTimeout holds where the address has no connect_timeout.
const connectTimeout = 15 * time.Second

// connect opens a pool and tries it. Its errors quote neither the address nor the driver:
// in a mistyped address, part of the password may be read as the host, the database or an
// option. Once an address has worked, those are what they seem, and errors may name them.
func connect(ctx context.Context, address string) (*pgxpool.Pool, error) {
	if address = strings.TrimSpace(address); address == "" {
		return nil, errors.New("no database address: give one, or leave the Valuer of the settings nil to run in-process")
	}
	config, err := pgxpool.ParseConfig(address)
	if err != nil {
		return nil, errors.New("the database address, or a file that it names, cannot be read: " +
			"want postgres://user:password@host:port/name, with special characters percent-encoded, or libpq's keywords")
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = connectTimeout
	}
	tracer := new(failover)
	config.ConnConfig.Tracer = tracer
	pool, err := pgxpool.NewWithConfig(context.WithoutCancel(ctx), config)
	if err == nil {
		tracer.pool = pool
		if err = pool.Ping(ctx); err == nil {
			return pool, nil
		}
		pool.Close()
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return nil, fmt.Errorf("cannot connect to the database: %s", cause(err))
}

// cause says why a connection failed, with no word of the address.
func cause(err error) string {
	if e, ok := errors.AsType[*pgconn.PgError](err); ok {
		switch e.Code {
		case "28P01":
			return "the user or the password is wrong"
		case "28000":
			return "the server does not admit this user from this machine: see its pg_hba.conf"
		case "3D000":
			return "the server has no database of that name"
		case "42704":
			return "the address has an unknown option"
		case "53300":
			return "the server has too many connections"
		case "57P03":
			return "the server is starting or stopping"
		}
		return "the server refuses, with SQLSTATE " + e.Code
	}
	if _, ok := errors.AsType[*net.DNSError](err); ok {
		return "the host's name is not found"
	}
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return "the server's certificate is not trusted"
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		return errno.Error()
	}
	if errors.Is(err, context.DeadlineExceeded) || pgconn.Timeout(err) {
		return "the server does not answer in time"
	}
	return "the exchange with the server failed: check the port and sslmode"
}

package grid

import (
	"context"
	"errors"
	"io"
	"net"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

// outage reports whether an error comes from a database that is out of reach, or read-only, for now.
func outage(err error) bool {
	if e, ok := errors.AsType[*pgconn.PgError](err); ok {
		// Connection exceptions, shutdowns and restarts, too many connections, and a standby's conflict with recovery.
		return strings.HasPrefix(e.Code, "08") || strings.HasPrefix(e.Code, "57P") || e.Code == "53300" ||
			e.Code == "40001" || readOnly(err)
	}
	_, network := errors.AsType[net.Error](err)
	_, connecting := errors.AsType[*pgconn.ConnectError](err)
	return network || connecting || pgconn.SafeToRetry(err) || errors.Is(err, errSilent) ||
		errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF)
}

func readOnly(err error) bool {
	e, ok := errors.AsType[*pgconn.PgError](err)
	return ok && e.Code == "25006"
}

// A failover drops the connections of a pool, River's too, when one finds the server read-only.
// They would else stay with that server for an hour, while the address leads to the new primary.
type failover struct{ pool *pgxpool.Pool }

func (*failover) TraceQueryStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceQueryStartData) context.Context {
	return ctx
}

func (f *failover) TraceQueryEnd(_ context.Context, _ *pgx.Conn, query pgx.TraceQueryEndData) {
	if readOnly(query.Err) {
		f.pool.Reset()
	}
}

// minSilence is the least time that a database is given to answer, however short the Patience.
const minSilence = 2 * time.Second

var errSilent = errors.New("it does not answer")

// exchange runs talk, and ends it if the database stays silent past a deadline. Since sending a
// large book is silent too, a second connection asks whether the server is there: each answer moves
// the deadline. exchange returns the time of the last such answer, or zero.
func (g *Grid) exchange(ctx context.Context, deadline time.Time, talk func(context.Context) error) (time.Time, error) {
	// One connection may die while the server answers on others.
	ctx, cancel := context.WithTimeoutCause(ctx, max(g.settings.Patience, time.Minute), errSilent)
	defer cancel()
	ctx, end := context.WithCancelCause(ctx)
	left := max(time.Until(deadline), minSilence)
	alarm := time.AfterFunc(left, func() { end(errSilent) })
	defer alarm.Stop()

	heard := make(chan time.Time)
	go func() {
		var last time.Time
		for pause(ctx, min(left, g.silence())/4) == nil {
			if conn, err := pgx.ConnectConfig(ctx, g.pool.Config().ConnConfig); err == nil {
				last = time.Now()
				alarm.Reset(g.silence())
				conn.Close(ctx)
			}
		}
		heard <- last
	}()
	err := talk(ctx)
	if err != nil && context.Cause(ctx) == errSilent {
		err = errSilent
	}
	end(nil)
	return <-heard, err
}

func (g *Grid) silence() time.Duration { return max(g.settings.Patience, minSilence) }

// outlast tries again every second while the database is out of reach, until the context ends.
// It returns the last error of the database.
func (g *Grid) outlast(ctx context.Context, try func() error) error {
	err := try()
	if ctx.Err() == nil && outage(err) {
		g.settings.Logger.WarnContext(ctx, "grid: waiting for the database", "error", err)
	}
	for outage(err) && pause(ctx, time.Second) == nil {
		if next := try(); next == nil || ctx.Err() == nil {
			err = next
		}
	}
	return err
}

// pause waits, unless the context ends.
func pause(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
	return ctx.Err()
}

//go:build linux

// Package pgtest starts a PostgreSQL server for one test, from Debian's package.
package pgtest

import (
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
)

// A Server listens on loopback alone, and keeps its files in a temporary folder.
type Server struct {
	Port     int
	Password string // of the user "grid"

	t           testing.TB
	bin, folder string
	owner       *syscall.Credential // nil unless the test runs as root, which PostgreSQL refuses
	process     *exec.Cmd
}

// New starts a server that ends with the test. Where PostgreSQL is absent the test skips,
// or fails under SOLVENCY_POSTGRES=required.
func New(t testing.TB) *Server {
	t.Helper()
	found, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb")
	if len(found) == 0 {
		const reason = "PostgreSQL is not installed: apt-get install postgresql"
		if os.Getenv("SOLVENCY_POSTGRES") == "required" {
			t.Fatal(reason)
		}
		t.Skip(reason)
	}
	s := &Server{t: t, bin: filepath.Dir(found[len(found)-1]), Password: rand.Text()}
	var err error
	s.folder, err = os.MkdirTemp("", "pgtest") // another user cannot enter t.TempDir
	s.check(err)
	t.Cleanup(func() {
		s.Stop()
		s.check(os.RemoveAll(s.folder))
	})
	secret := filepath.Join(s.folder, "password")
	s.check(os.WriteFile(secret, []byte(s.Password), 0o600))
	if os.Geteuid() == 0 {
		s.giveAway(s.folder, secret)
	}
	out, err := s.command("initdb", "-D", "data", "-U", "grid", "--pwfile", secret, "-A", "scram-sha-256", "-E", "UTF8", "--no-locale", "--no-sync").CombinedOutput()
	if err != nil {
		t.Fatalf("initdb: %v\n%s", err, out)
	}
	free, err := net.Listen("tcp", "127.0.0.1:0")
	s.check(err)
	s.Port = free.Addr().(*net.TCPAddr).Port
	s.check(free.Close())
	s.Start()
	return s
}

// Address returns the URL of the server's database.
func (s *Server) Address() string {
	return fmt.Sprintf("postgres://grid:%s@127.0.0.1:%d/postgres?sslmode=disable", s.Password, s.Port)
}

// Start starts a stopped server, and waits until it answers.
func (s *Server) Start() {
	s.t.Helper()
	log, err := os.Create(filepath.Join(s.folder, "log"))
	s.check(err)
	defer log.Close()
	process := s.command("postgres", "-D", "data", "-h", "127.0.0.1", "-p", strconv.Itoa(s.Port), "-k", "")
	process.Stdout, process.Stderr = log, log
	s.check(process.Start())
	s.process = process
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	for ; ctx.Err() == nil; time.Sleep(50 * time.Millisecond) {
		if conn, err := pgx.Connect(ctx, s.Address()); err == nil {
			s.check(conn.Close(ctx))
			return
		}
	}
	text, _ := os.ReadFile(log.Name())
	s.t.Fatalf("PostgreSQL does not answer:\n%s", text)
}

// Stop ends the server at once, so that it must recover as from a crash.
func (s *Server) Stop() {
	if s.process != nil {
		_ = s.process.Process.Signal(syscall.SIGQUIT) // it may have ended already
		_ = s.process.Wait()
		s.process = nil
	}
}

// Freeze halts the server and its children, as a lost machine would: connections stay open, and silent.
func (s *Server) Freeze() (thaw func()) {
	pid := s.process.Process.Pid
	s.check(syscall.Kill(pid, syscall.SIGSTOP))
	children, err := os.ReadFile(fmt.Sprintf("/proc/%d/task/%[1]d/children", pid))
	signal := func(sig syscall.Signal) {
		for _, word := range append(strings.Fields(string(children)), strconv.Itoa(pid)) {
			if id, err := strconv.Atoi(word); err == nil {
				_ = syscall.Kill(id, sig) // it may have ended already
			}
		}
	}
	thaw = sync.OnceFunc(func() { signal(syscall.SIGCONT) })
	s.t.Cleanup(thaw)
	if err != nil {
		s.t.Skip("the kernel lists no children of a process:", err)
	}
	signal(syscall.SIGSTOP)
	return thaw
}

// Demote restarts the server as a standby, which is read-only until Promote.
func (s *Server) Demote() {
	s.Stop()
	s.check(os.WriteFile(filepath.Join(s.folder, "data", "standby.signal"), nil, 0o644))
	s.Start()
}

// Promote makes a standby writable.
func (s *Server) Promote() { s.check(s.command("pg_ctl", "-D", "data", "promote").Run()) }

// giveAway hands files, and the server, to the user nobody.
func (s *Server) giveAway(paths ...string) {
	nobody, err := user.Lookup("nobody")
	s.check(err)
	uid, err := strconv.Atoi(nobody.Uid)
	s.check(err)
	gid, err := strconv.Atoi(nobody.Gid)
	s.check(err)
	s.owner = &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
	for _, path := range paths {
		s.check(os.Chown(path, uid, gid))
	}
}

func (s *Server) command(name string, args ...string) *exec.Cmd {
	c := exec.Command(filepath.Join(s.bin, name), args...)
	c.Dir, c.Env = s.folder, []string{"LC_ALL=C"}
	c.SysProcAttr = &syscall.SysProcAttr{Credential: s.owner, Pdeathsig: syscall.SIGQUIT}
	return c
}

func (s *Server) check(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

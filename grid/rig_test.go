//go:build linux

package grid

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/grid/internal/pgtest"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// The test binary is also the workers, and a caller that can be killed.
func TestMain(m *testing.M) {
	role := os.Getenv("GRID_TEST_ROLE")
	if role == "" {
		os.Exit(m.Run())
	}
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	g := must(Open(ctx, os.Getenv("GRID_TEST_DATABASE"), Settings{}))
	switch role {
	case "caller":
		must(closeBook(ctx, g))
		return
	case "old worker":
		g.version = "v0.0.1"
	}
	law := LapseLaw{Name: gated.Name, Law: &gate{file: os.Getenv("GRID_TEST_GATE")}}
	must(0, g.Work(ctx, Worker{LapseLaws: []LapseLaw{law}}))
}

// A gate is the mean corridor. With a file, it stops once, well into its worker's second
// job: it creates the file, and goes on when the test has removed it.
type gate struct {
	file  string
	calls atomic.Int64
}

var gated = LapseLaw{Name: "gate", Law: new(gate)}

func (g *gate) Rates(dst []float64, age, seniority float64, gap, rate10, savings []float64) error {
	if g.calls.Add(1) == callsByJob()*3/2 && g.file != "" {
		must(0, os.WriteFile(g.file, nil, 0o600))
		for exists(g.file) {
			time.Sleep(10 * time.Millisecond)
		}
	}
	return alm.MeanCorridor().Rates(dst, age, seniority, gap, rate10, savings)
}

// callsByJob is measured by the test, and handed to its workers.
var callsByJob = sync.OnceValue(func() (n int64) {
	fmt.Sscan(os.Getenv("GRID_TEST_CALLS"), &n)
	return n
})

func exists(file string) bool {
	_, err := os.Stat(file)
	return err == nil
}

const batches = 16

func settings() study.Settings {
	return study.Settings{Sampling: esg.Sampling{Scenarios: 20 * batches, Batches: batches}}
}

func book(law alm.LapseLaw) study.Book {
	b := must(sample.Mixed(10, 20))
	b.ALM.LapseLaw = law
	b.Curve.VA = 0 // so that a closing is one task: a VA adds those of the risk margin
	return b
}

func closeBook(ctx context.Context, g *Grid) (*study.Closing, error) {
	s := settings()
	s.Valuer = g.Valuer
	return study.Close(ctx, book(gated), s)
}

// inProcess returns the closing with no grid, and how often a batch calls the law.
var inProcess = sync.OnceValues(func() (*study.Closing, int64) {
	counter := new(gate)
	s, calls := settings(), int64(0)
	s.Valuer = func(p study.Projection) (risk.Valuer, error) {
		return valuerFunc(func(ctx context.Context, shocks []risk.Shock) ([]risk.Balance, error) {
			before := counter.calls.Load()
			must(p.Model.RunBatch(ctx, shocks, 0))
			calls = counter.calls.Load() - before
			return nil, errors.New("counted")
		}), nil
	}
	_, _ = study.Close(context.Background(), book(counter), s)
	return must(study.Close(context.Background(), book(gated), settings())), calls
})

type valuerFunc func(context.Context, []risk.Shock) ([]risk.Balance, error)

func (f valuerFunc) Value(ctx context.Context, shocks []risk.Shock) ([]risk.Balance, error) {
	return f(ctx, shocks)
}

// A rig is a database, a caller's connection to it, and the processes of one test.
type rig struct {
	*Grid
	t      testing.TB
	server *pgtest.Server
	folder string // holds the logs and the gates
	count  int
}

func newRig(t testing.TB, s Settings) *rig {
	r := &rig{t: t, server: pgtest.New(t), folder: t.TempDir()}
	log := must(os.Create(filepath.Join(r.folder, "caller.log")))
	s.Logger = slog.New(slog.NewTextHandler(log, &slog.HandlerOptions{Level: slog.LevelDebug}))
	r.Grid = must(Open(t.Context(), r.server.Address(), s))
	t.Cleanup(func() {
		r.Close()
		log.Close()
		for _, name := range must(filepath.Glob(filepath.Join(r.folder, "*.log"))) {
			text := string(must(os.ReadFile(name)))
			if strings.Contains(text, r.server.Password) {
				t.Errorf("%s holds the password", name)
			}
			if t.Failed() {
				t.Logf("%s:\n%s", filepath.Base(name), text)
			}
		}
	})
	return r
}

type process struct {
	*exec.Cmd
	log, gate string
}

// start runs a process on one core. If held, its gate stops it.
func (r *rig) start(role string, held bool) *process {
	r.count++
	base := filepath.Join(r.folder, fmt.Sprint(role, r.count))
	p := &process{Cmd: exec.Command(must(os.Executable())), log: base + ".log"}
	p.Env = []string{"GRID_TEST_ROLE=" + role, "GRID_TEST_DATABASE=" + r.server.Address(), "GOMAXPROCS=1"}
	if held {
		_, calls := inProcess()
		p.gate = base + ".gate"
		p.Env = append(p.Env, "GRID_TEST_GATE="+p.gate, fmt.Sprint("GRID_TEST_CALLS=", calls))
	}
	log := must(os.Create(p.log))
	defer log.Close()
	p.Stdout, p.Stderr, p.SysProcAttr = log, log, &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	must(0, p.Start())
	r.t.Cleanup(p.kill)
	return p
}

// workers starts some, and waits until they are ready.
func (r *rig) workers(n int, held bool) (all []*process) {
	for range n {
		all = append(all, r.start("worker", held))
	}
	for _, p := range all {
		r.until("a worker is ready", func() bool { return p.count("worker ready") > 0 })
	}
	return all
}

func (p *process) kill() {
	_ = p.Process.Kill() // it may have ended already
	_ = p.Wait()
}

// midJob waits until each worker is stopped at its gate.
func (r *rig) midJob(workers ...*process) {
	for _, p := range workers {
		r.until("a worker is in its second job", func() bool { return exists(p.gate) })
	}
}

func open(workers ...*process) {
	for _, p := range workers {
		must(0, os.Remove(p.gate))
	}
}

// deadline leaves room for two rounds of River's rescuer on a busy machine.
const deadline = 3 * time.Minute

func (r *rig) until(what string, happened func() bool) {
	r.t.Helper()
	for start := time.Now(); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > deadline {
			r.t.Fatalf("still waiting until %s", what)
		}
	}
}

// rows counts those of a table, which a condition may follow.
func (r *rig) rows(table string) (n int) {
	must(0, r.pool.QueryRow(r.t.Context(), "SELECT count(*) FROM solvency_grid."+table).Scan(&n))
	return n
}

func (r *rig) wantRows(table string, want int) {
	r.t.Helper()
	if got := r.rows(table); got != want {
		r.t.Errorf("%s: got %d rows, want %d", table, got, want)
	}
}

// begin starts a closing, and returns what waits for its end.
func (r *rig) begin() func() (*study.Closing, error) {
	ctx, cancel := context.WithTimeout(r.t.Context(), deadline)
	end := sync.OnceValues(func() (*study.Closing, error) {
		defer cancel()
		return closeBook(ctx, r.Grid)
	})
	go end()
	return end
}

func wantInProcess(t *testing.T, end func() (*study.Closing, error)) {
	t.Helper()
	got, err := end()
	if err != nil {
		t.Fatal(err)
	}
	want, _ := inProcess()
	wantSame(t, got, want)
}

func (p *process) count(line string) int {
	return strings.Count(string(must(os.ReadFile(p.log))), line)
}

//go:build linux

package grid

import (
	"context"
	"log/slog"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
)

// logged waits for a line in the log of the rig's own connection.
func (r *rig) logged(line string) {
	r.t.Helper()
	caller := process{log: filepath.Join(r.folder, "caller.log")}
	r.until("the caller logs "+line, func() bool { return caller.count(line) > 0 })
}

func TestTheJobOfADeadWorkerIsLoggedCancelledAndQueuedAgain(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{})
	r.quiet = 100 * time.Millisecond
	victim := r.workers(1, true)[0]
	end := r.begin()
	r.midJob(victim)
	other := r.workers(1, false)[0]
	r.until("one batch is missing", func() bool { return r.rows("batches") == batches-1 })
	victim.kill()
	other.kill()
	r.logged("waiting for a running job")
	must(r.pool.Exec(t.Context(), "UPDATE solvency_grid.river_job SET attempted_at = now() - interval '1 hour'"))
	r.logged("a job whose worker is lost")

	for _, want := range []Cancellation{{Flagged: 1}, {FlaggedBefore: 1}} {
		if got := must(r.CancelJobs(t.Context())); got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
	_, err := end()
	wantError(t, err, "its job was cancelled")

	end = r.begin()
	r.until("the batch is queued again", func() bool { return r.rows("river_job WHERE state = 'available'") == 1 })
	r.workers(1, false)
	wantInProcess(t, end)
}

func TestAFlaggedJobHoldsUpNoCleaning(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{})
	victim := r.workers(1, true)[0]
	end := r.begin()
	r.midJob(victim)
	victim.kill()
	if got := must(r.Cancel(t.Context())); got != batches-1 {
		t.Errorf("cancelled %d jobs, want all but the one that is finished", got)
	}
	_, err := end()
	wantError(t, err, "its job was cancelled")
	must(r.Clean(t.Context(), 0))
	r.wantRows("tasks", 0)
}

func TestPatienceBoundsTheWaitForAFrozenDatabase(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{Patience: time.Second})
	end := r.begin()
	r.until("jobs are queued", func() bool { return r.rows("river_job") == batches })
	r.server.Freeze()
	_, err := end()
	wantError(t, err, "out of reach for 1s", "does not answer")
}

func TestALongExchangeIsNoOutage(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{Patience: 3 * time.Second})
	_, err := r.exchange(t.Context(), time.Now().Add(r.settings.Patience), func(ctx context.Context) error {
		_, err := r.pool.Exec(ctx, "SELECT pg_sleep(5)")
		return err
	})
	if err != nil {
		t.Error(err)
	}
}

func TestAWorkerSaysThatItCannotHandBackItsJob(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{})
	busy := r.workers(1, true)[0]
	r.begin()
	r.midJob(busy)
	idle := r.workers(1, false)[0]
	r.until("one worker is idle", func() bool { return r.rows("batches") == batches-1 })
	r.server.Stop()
	open(busy)
	for _, p := range []*process{busy, idle} {
		must(0, p.Process.Signal(syscall.SIGTERM))
	}
	if busy.Wait() == nil || busy.count("could not be handed back") == 0 {
		t.Error("the busy worker ended with no word of its job")
	}
	if err := idle.Wait(); err != nil {
		t.Errorf("the idle worker ended with %v", err)
	}
}

// The server is a true standby for a while: a worker has a batch to store, another starts, and a caller comes.
func TestAFailoverIsWaitedOut(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{})
	first := r.workers(1, true)[0]
	early := r.begin()
	r.midJob(first)
	r.server.Demote()
	open(first)
	second, late := r.start("worker", false), r.begin()
	for _, p := range []*process{first, second} {
		r.until("a worker waits", func() bool { return p.count("waiting for the database") > 0 })
	}
	r.server.Promote()
	wantInProcess(t, early)
	wantInProcess(t, late)
	r.until("the second worker is ready", func() bool { return second.count("worker ready") > 0 })
	r.wantRows("river_job WHERE attempt > 1", 0)
}

// Here the old connections stay read-only for ever, as they do when the address moves to another server.
func TestReadOnlyConnectionsAreRenewed(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{})
	admin := must(pgx.Connect(t.Context(), r.server.Address()))
	defer admin.Close(t.Context())
	must(admin.Exec(t.Context(), "ALTER DATABASE postgres SET default_transaction_read_only = on"))
	r.pool.Reset()

	hasty := must(Open(t.Context(), r.server.Address(), Settings{Patience: time.Second, Logger: slog.New(slog.DiscardHandler)}))
	defer hasty.Close()
	_, err := closeBook(t.Context(), hasty)
	wantError(t, err, "read-only for 1s")

	end := r.begin()
	r.logged("the database is read-only")
	must(admin.Exec(t.Context(), "ALTER DATABASE postgres RESET default_transaction_read_only"))
	r.workers(1, false)
	wantInProcess(t, end)
}

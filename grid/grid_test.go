//go:build linux

package grid

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/grid/internal/pgtest"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// This test comes first, as it mostly waits for River's rescuer, which runs every 30 seconds.
func TestAWorkerIsKilledMidJob(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{JobTimeout: 10 * time.Second})
	survivors, victim := r.workers(2, true), r.workers(1, true)[0]
	end := r.begin()
	r.midJob(append(survivors, victim)...)
	victim.kill()
	open(survivors...)
	wantInProcess(t, end)
	if r.rows("river_job WHERE state = 'completed' AND errors::text LIKE '%rescued%'") == 0 {
		t.Error("no job was rescued")
	}
}

func TestThreeWorkersGiveTheInProcessClosing(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{})
	workers := r.workers(3, true)
	first, second := r.begin(), r.begin()
	r.midJob(workers...)
	open(workers...)
	wantInProcess(t, first)
	wantInProcess(t, second)
	r.wantRows("books", 1)
	r.wantRows("batches", batches)
	r.wantRows("river_job j WHERE id = (SELECT min(id) FROM solvency_grid.river_job WHERE attempted_by = j.attempted_by)", 3)
}

func TestOtherRegimesAndScenariosGiveTheInProcessClosing(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{})
	r.workers(2, false)
	b := book(fuzzy.Chen{MedianWealth: 30000})
	b.Curve.VA = 0.0014
	b.ALM.Funds[0].Management.Target = alm.PPBTarget{Level: 0.04, Years: 4}
	for name, s := range map[string]study.Settings{
		"today, with its VA":         {},
		"ICS, matched":               {Regime: study.ICS{Rules: ics.Adopted2024()}, MatchMoments: true},
		"2027, certainty equivalent": {Regime: study.SolvencyII2027(), CertaintyEquivalent: true},
	} {
		t.Run(name, func(t *testing.T) {
			s.Sampling = esg.Sampling{Scenarios: 32, Batches: 2}
			want := must(study.Close(t.Context(), b, s))
			s.Valuer = r.Valuer
			wantSame(t, must(study.Close(t.Context(), b, s)), want)
		})
	}
}

func TestAFullBalanceSheetGivesTheInProcessClosing(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{})
	r.workers(2, false)
	b := must(sample.Full(8, 20))
	for _, regime := range []study.Regime{nil, study.ICS2024()} {
		s := study.Settings{Regime: regime, Sampling: esg.Sampling{Scenarios: 32, Batches: 2}}
		want := must(study.Close(t.Context(), b, s))
		s.Valuer = r.Valuer
		wantSame(t, must(study.Close(t.Context(), b, s)), want)
	}
}

// A bridge sends the grid only the shocks that a step changes.
func TestABridgeOfAFullBalanceSheetIsTheInProcessOne(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{})
	r.workers(2, false)
	b, s := must(sample.Full(4, 12)), study.Settings{Sampling: esg.Sampling{Scenarios: 8, Batches: 2}}
	want := must(study.Bridge(t.Context(), b, s, study.Review2027(b)))
	s.Valuer = r.Valuer
	for i, got := range must(study.Bridge(t.Context(), b, s, study.Review2027(b))).Variants {
		if want := want.Variants[i]; !got.Ratio.Equal(want.Ratio) || !got.PVFP.Equal(want.PVFP) {
			t.Errorf("%s: got a ratio of %v, want %v", got.Name, got.Ratio, want.Ratio)
		}
	}
}

func TestPostgreSQLRestarts(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{JobTimeout: 10 * time.Second})
	workers := r.workers(3, true)
	end := r.begin()
	r.midJob(workers...)
	r.server.Stop()
	open(workers[:2]...) // these finish with nowhere to put their batch
	for _, p := range workers[:2] {
		r.until("a batch is lost", func() bool { return p.count("batch not valued") > 0 })
	}
	r.server.Start()
	open(workers[2])
	wantInProcess(t, end)
	if n := r.rows("river_job WHERE attempt > 1"); n < 2 {
		t.Errorf("%d jobs were run again, want the two that were lost", n)
	}
}

func TestJobsRunTwice(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{})
	workers := r.workers(3, true)
	end := r.begin()
	r.midJob(workers...)
	// Three jobs are finished and three are under way. All six go back to the queue.
	must(r.pool.Exec(t.Context(), "UPDATE solvency_grid.river_job SET state = 'available', finalized_at = NULL WHERE attempt = 1"))
	open(workers[:2]...)
	wantInProcess(t, end)
	valued := workers[2].count("batch valued")
	open(workers[2]) // it hands in a batch that another has stored
	r.until("the slow worker is done", func() bool { return workers[2].count("batch valued") > valued })
	r.until("six jobs have run twice", func() bool { return r.rows("river_job WHERE attempt = 2 AND state = 'completed'") == 6 })
	r.wantRows("batches", batches)
	wantInProcess(t, r.begin())
}

func TestARestartedCallerReusesFinishedBatches(t *testing.T) {
	t.Parallel()
	var seen []int
	r := newRig(t, Settings{Progress: func(done, _ int) { seen = append(seen, done) }})
	workers := r.workers(3, true)
	caller := r.start("caller", false)
	r.midJob(workers...)
	caller.kill()
	r.wantRows("batches", 3)
	asked := time.Now()
	end := r.begin()
	r.until("the caller is back", func() bool {
		return r.rows(fmt.Sprintf("tasks WHERE asked_at > '%s'", asked.Format(time.RFC3339Nano))) == 1
	})
	open(workers...)
	wantInProcess(t, end)
	if seen[0] != 3 || seen[len(seen)-1] != batches {
		t.Errorf("progress went %v, want from 3 to %d", seen, batches)
	}
	for _, p := range workers {
		p.kill()
	}
	wantInProcess(t, r.begin()) // with no worker left
	r.wantRows("river_job", batches)
	r.wantRows("river_job WHERE attempt = 1", batches)
}

func TestAStoppedWorkerHandsBackItsJob(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{})
	p := r.workers(1, true)[0]
	end := r.begin()
	r.midJob(p)
	must(0, p.Process.Signal(syscall.SIGTERM))
	time.Sleep(300 * time.Millisecond) // if the signal is slower still, the job just finishes
	open(p)
	if err := p.Wait(); err != nil {
		t.Errorf("the worker ended with %v", err)
	}
	r.wantRows("river_job WHERE state = 'running' OR errors IS NOT NULL", 0)
	r.workers(1, false)
	wantInProcess(t, end)
}

func TestAWorkerOfAnotherVersionRefuses(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{})
	old := r.start("old worker", false)
	_, err := r.begin()()
	wantError(t, err, "refused by worker", `"v0.0.1"`, r.version)
	r.until("all is refused", func() bool { return r.rows("river_job WHERE state = 'cancelled'") == batches })
	r.wantRows("batches", 0)
	old.kill()
	r.workers(1, false)
	wantInProcess(t, r.begin())
}

func TestFailuresReachTheCaller(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{Patience: 300 * time.Millisecond})
	p := parcelOf(t, must(sample.Savings(5, 5)))
	v := must(r.Valuer(p.projection()))

	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	if _, err := v.Value(ctx, []risk.Shock{{}}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("with no worker: got %v, want the context's error", err)
	}
	must(r.Cancel(t.Context()))

	for want, end := range map[string]func(){
		"its job was cancelled": func() { must(r.Cancel(t.Context())) },
		"given up after 5 attempts, the last of which ended with: no luck": func() {
			must(r.pool.Exec(t.Context(), `UPDATE solvency_grid.river_job SET state = 'discarded', finalized_at = now(), attempt = 5,
				errors = ARRAY['{"error": "no luck"}'::jsonb] WHERE state = 'available'`))
		},
	} {
		wait := r.begin()
		r.until("jobs are queued", func() bool { return r.rows("river_job WHERE state = 'available'") == batches })
		end()
		_, err := wait()
		wantError(t, err, want)
	}

	r.workers(1, false)
	_, err := v.Value(t.Context(), []risk.Shock{{Name: "bad", Values: []risk.ValueChange{{Holding: 999}}}})
	wantError(t, err, "refused by worker", `shock "bad"`, "999")
	p.Book.LapseLaw = LapseLaw{Name: "own", Law: ownLaw}
	_, err = must(r.Valuer(p.projection())).Value(t.Context(), []risk.Shock{{}})
	wantError(t, err, `"own" is not registered`)

	r.server.Stop()
	_, err = v.Value(t.Context(), []risk.Shock{{}})
	wantError(t, err, "out of reach for 300ms")
	if strings.Contains(fmt.Sprintf("%v %+v %#v", err, r.Grid, r.Grid), r.server.Password) {
		t.Error("the password shows")
	}
}

func TestAJobTooLongForItsTimeoutSaysSo(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{JobTimeout: time.Second})
	p := r.workers(1, true)[0]
	end := r.begin()
	r.midJob(p)
	time.Sleep(time.Second)
	open(p)
	wantInProcess(t, end)
	if r.rows("river_job WHERE errors::text LIKE '%JobTimeout of 1s%'") == 0 {
		t.Error("no job names the timeout")
	}
}

func TestCleanDeletesOnlyFinishedWork(t *testing.T) {
	t.Parallel()
	r := newRig(t, Settings{})
	clean := func(age time.Duration, want int) {
		t.Helper()
		if got := must(r.Clean(t.Context(), age)); got != want {
			t.Errorf("cleaned %d valuations of age %v, want %d", got, age, want)
		}
	}
	p := r.workers(1, true)[0]
	end := r.begin()
	r.midJob(p)
	clean(0, 0)
	must(r.pool.Exec(t.Context(), "DELETE FROM solvency_grid.river_job WHERE state = 'available'")) // the caller queues them again
	open(p)
	wantInProcess(t, end)
	clean(time.Hour, 0)
	clean(0, 1)
	for _, table := range []string{"books", "tasks", "batches"} {
		r.wantRows(table, 0)
	}
	wantInProcess(t, r.begin())
	_, err := r.Clean(t.Context(), -time.Hour)
	wantError(t, err, "want 0 or more")
}

func TestOpen(t *testing.T) {
	t.Parallel()
	server := pgtest.New(t)
	var group errgroup.Group
	for range 4 { // on an empty database, all at once
		group.Go(func() error {
			g, err := Open(t.Context(), server.Address()+"&pool_max_conns=1", Settings{})
			if err == nil {
				g.Close()
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		t.Error(err)
	}

	// Each address is unreadable or leads to this server. No error may hold "secret".
	url := fmt.Sprintf("127.0.0.1:%d/postgres?sslmode=disable", server.Port)
	keywords := fmt.Sprintf("host=127.0.0.1 port=%d sslmode=disable user=grid dbname=postgres ", server.Port)
	fails := func(address, want string) {
		t.Helper()
		_, err := Open(t.Context(), address, Settings{})
		wantError(t, err, want)
		if text := fmt.Sprintf("%v %#v", err, err); strings.Contains(text, "secret") || strings.Contains(text, server.Password) {
			t.Errorf("the password shows in %s", text)
		}
	}
	fails("postgres://grid:secret@"+url, "the user or the password is wrong")
	fails("postgres://grid:secret%zz@"+url, "cannot be read")
	fails("postgres://grid:secret@"+url+"&connect_timeout=secret", "cannot be read")
	fails(keywords+"password=top secret", "cannot be read")
	fails(keywords+"password='secret", "cannot be read")
	fails(keywords+"password="+server.Password+" secret=1", "unknown option")
	fails(keywords+"password="+server.Password+" dbname=secret", "no database of that name")
	fails(keywords+"password=secret sslmode=require", "sslmode")
	server.Stop()
	fails(server.Address(), "connection refused")
}

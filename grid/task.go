package grid

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/grid/internal/wire"
)

// A task is the caller's side of one valuation.
type task struct {
	*Grid
	book, shocks blob
	total        int

	batches []alm.Batch   // those read so far
	missing map[int]int64 // the others, each with its job, or 0 if it has none
	active  time.Time     // when a batch last came, or the wait was last logged

	submitted bool
}

const (
	// The caller looks again after a hundredth of the time that it has waited, within these bounds.
	minPoll, maxPoll = 20 * time.Millisecond, time.Second

	// jobsPerList is the most that River lists at once.
	jobsPerList = 10_000
)

// wait has every batch valued, and reads it.
func (t *task) wait(ctx context.Context) error {
	t.missing = make(map[int]int64, t.total)
	for number := range t.total {
		t.missing[number] = 0
	}
	start, reported := time.Now(), -1
	answered, lost := start, false // when the database last served, and whether it has failed since
	for t.active = start; ; {
		heard, err := t.exchange(ctx, answered.Add(t.settings.Patience), t.look)
		if !lost && heard.After(answered) {
			answered = heard
		}
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err == nil:
			lost = false
		case !outage(err):
			return err
		case time.Since(answered) >= t.settings.Patience:
			return fmt.Errorf("the database has been %s for %v: %w", condition(err), t.settings.Patience, err)
		case !lost:
			lost = true
			t.settings.Logger.WarnContext(ctx, "grid: the database is "+condition(err), "patience", t.settings.Patience, "error", err)
		}
		if done := len(t.batches); err == nil && done > reported && t.settings.Progress != nil {
			reported = done
			t.settings.Progress(done, t.total)
		}
		if len(t.missing) == 0 {
			return nil
		}
		if !lost {
			answered = time.Now() // after Progress, whose time is not the database's
		}
		if err := pause(ctx, min(max(time.Since(start)/100, minPoll), maxPoll)); err != nil {
			return err
		}
	}
}

func condition(outage error) string {
	if readOnly(outage) {
		return "read-only"
	}
	return "out of reach"
}

// look reads the new batches, and queues those that have no job. It reads the jobs first:
// a batch is stored as its job completes, so one that is then absent has been cleaned.
func (t *task) look(ctx context.Context) error {
	jobs, err := t.jobs(ctx)
	if err != nil {
		return err
	}
	if err := t.collect(ctx); err != nil {
		return err
	}
	var orphans []int
	var running []int
	for _, number := range slices.Sorted(maps.Keys(t.missing)) {
		switch job := jobs[t.missing[number]]; {
		case job == nil || job.State == rivertype.JobStateCompleted:
			orphans = append(orphans, number)
		case job.FinalizedAt != nil || marksOf(job).Flagged != nil:
			return fmt.Errorf("batch %d: %w", number, failure(job))
		case job.State == rivertype.JobStateRunning:
			running = append(running, number)
		}
	}
	if t.submitted && len(t.missing) > 0 && time.Since(t.active) > t.quiet {
		t.active = time.Now()
		t.logWait(ctx, running, jobs)
	}
	if len(orphans) == 0 && t.submitted {
		return nil
	}
	return t.submit(ctx, orphans)
}

// logWait says which jobs hold up the valuation. The job of a dead worker looks like a long one.
func (t *task) logWait(ctx context.Context, running []int, jobs map[int64]*rivertype.JobRow) {
	log := t.settings.Logger.With("waiting", len(t.missing)-len(running))
	if len(running) == 0 {
		log.WarnContext(ctx, "grid: no worker is running these jobs")
	}
	for _, number := range running {
		job := jobs[t.missing[number]]
		var args batchArgs // the timeout is that of the caller who queued it
		if json.Unmarshal(job.EncodedArgs, &args) != nil || job.AttemptedAt == nil || len(job.AttemptedBy) == 0 {
			continue
		}
		age := time.Since(*job.AttemptedAt)
		log := log.With("job", job.ID, "batch", number, "worker", job.AttemptedBy[len(job.AttemptedBy)-1],
			"time", age.Round(time.Second), "timeout", args.Timeout)
		if age > args.Timeout+grace {
			log.WarnContext(ctx, "grid: waiting for a job whose worker is lost; any live worker queues it again")
		} else {
			log.InfoContext(ctx, "grid: waiting for a running job; if its worker is lost, it runs again after its timeout")
		}
	}
}

// jobs returns those of the missing batches, by their number in River.
func (t *task) jobs(ctx context.Context) (map[int64]*rivertype.JobRow, error) {
	jobs := map[int64]*rivertype.JobRow{}
	for ids := range slices.Chunk(slices.Collect(maps.Values(t.missing)), jobsPerList) {
		list, err := t.queue.JobList(ctx, river.NewJobListParams().IDs(ids...).First(len(ids)))
		if err != nil {
			return nil, err
		}
		for _, job := range list.Jobs {
			jobs[job.ID] = job
		}
	}
	return jobs, nil
}

// failure says why a job was cancelled or discarded.
func failure(job *rivertype.JobRow) error {
	last := ""
	if n := len(job.Errors); n > 0 {
		last = job.Errors[n-1].Error
	}
	switch m := marksOf(job); {
	case job.State == rivertype.JobStateDiscarded:
		return fmt.Errorf("given up after %d attempts, the last of which ended with: %s", job.Attempt, last)
	case m.Refusal != "":
		return errors.New(m.Refusal)
	case m.Flagged == nil && last != "": // a worker of another version may leave no mark
		return errors.New(last)
	}
	return errors.New("its job was cancelled")
}

// collect reads the missing batches that are finished.
func (t *task) collect(ctx context.Context) error {
	rows, err := t.pool.Query(ctx, `SELECT number, data FROM solvency_grid.batches WHERE task = $1 AND number = ANY($2)`,
		t.shocks.hash, slices.Collect(maps.Keys(t.missing)))
	if err != nil {
		return err
	}
	var number int
	var data []byte
	_, err = pgx.ForEachRow(rows, []any{&number, &data}, func() error {
		batch, err := wire.Decode[alm.Batch](wire.Codec{}, data)
		if err != nil {
			return fmt.Errorf("batch %d: %w", number, err)
		}
		t.batches, t.active = append(t.batches, batch), time.Now()
		delete(t.missing, number)
		return nil
	})
	return err
}

// submit stores the book and the shocks unless they are there, notes that they were asked
// for, and queues some batches, all in one transaction.
func (t *task) submit(ctx context.Context, numbers []int) error {
	var jobs []*rivertype.JobInsertResult
	err := pgx.BeginFunc(ctx, t.pool, func(tx pgx.Tx) (err error) {
		if err := t.store(ctx, tx); err != nil || len(numbers) == 0 {
			return err
		}
		// A job that was flagged while it ran would be joined, and fail a caller who came later.
		_, err = tx.Exec(ctx, `UPDATE solvency_grid.river_job SET state = 'cancelled', finalized_at = now()
			WHERE state = 'running' AND args->>'task' = $1 AND `+isFlagged, t.shocks.hash)
		if err != nil {
			return err
		}
		params := make([]river.InsertManyParams, len(numbers))
		for i, number := range numbers {
			params[i].Args = batchArgs{t.version, t.book.hash, t.shocks.hash, number, t.settings.JobTimeout}
		}
		jobs, err = t.queue.InsertManyTx(ctx, tx, params)
		return err
	})
	if err != nil {
		return err
	}
	t.submitted = true
	for _, job := range jobs {
		var args batchArgs
		if err := json.Unmarshal(job.Job.EncodedArgs, &args); err != nil {
			return err
		}
		t.missing[args.Batch] = job.Job.ID
	}
	return nil
}

func (t *task) store(ctx context.Context, tx pgx.Tx) error {
	if _, err := tx.Exec(ctx, `SELECT pg_advisory_xact_lock_shared($1)`, cleanLock); err != nil {
		return err
	}
	var stored bool
	err := tx.QueryRow(ctx, `SELECT EXISTS (SELECT FROM solvency_grid.books WHERE hash = $1)`, t.book.hash).Scan(&stored)
	if err == nil && !stored {
		_, err = tx.Exec(ctx, `INSERT INTO solvency_grid.books VALUES ($1, $2) ON CONFLICT DO NOTHING`, t.book.hash, t.book.data)
	}
	if err != nil {
		return err
	}
	_, err = tx.Exec(ctx, `INSERT INTO solvency_grid.tasks VALUES ($1, $2, $3) ON CONFLICT (hash) DO UPDATE SET asked_at = now()`,
		t.shocks.hash, t.book.hash, t.shocks.data)
	return err
}

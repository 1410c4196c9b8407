package grid

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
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
	active  time.Time     // when a worker was last seen on it

	submitted bool
}

const (
	// The caller looks again after a hundredth of the time that it has waited, within these bounds.
	minPoll, maxPoll = 20 * time.Millisecond, time.Second

	// idleWarning is how long jobs wait with none running before the caller says so.
	idleWarning = 30 * time.Second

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
	var lost time.Time // when the database went out of reach
	for t.active = start; ; {
		err := t.look(ctx)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err == nil:
			lost = time.Time{}
		case !outage(err):
			return err
		case lost.IsZero():
			lost = time.Now()
			t.settings.Logger.WarnContext(ctx, "grid: the database is out of reach", "patience", t.settings.Patience, "error", err)
		case time.Since(lost) > t.settings.Patience:
			return fmt.Errorf("the database has been out of reach for %v: %w", t.settings.Patience, err)
		}
		if done := len(t.batches); err == nil && done > reported && t.settings.Progress != nil {
			reported = done
			t.settings.Progress(done, t.total)
		}
		if len(t.missing) == 0 {
			return nil
		}
		if err == nil && time.Since(t.active) > idleWarning {
			t.active = time.Now()
			t.settings.Logger.WarnContext(ctx, "grid: no worker is running these jobs", "waiting", len(t.missing))
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(min(max(time.Since(start)/100, minPoll), maxPoll)):
		}
	}
}

// look reads the new batches, and queues those that have no job. It reads the jobs first:
// a batch is stored as its job completes, so one that is then absent has been cleaned.
func (t *task) look(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, max(t.settings.Patience, time.Minute)) // a connection may die in silence
	defer cancel()
	jobs, err := t.jobs(ctx)
	if err != nil {
		return err
	}
	if err := t.collect(ctx); err != nil {
		return err
	}
	var orphans []int
	for _, number := range slices.Sorted(maps.Keys(t.missing)) {
		switch job := jobs[t.missing[number]]; {
		case job == nil || job.State == rivertype.JobStateCompleted:
			orphans = append(orphans, number)
		case job.FinalizedAt != nil:
			return fmt.Errorf("batch %d: %w", number, failure(job))
		case job.State == rivertype.JobStateRunning:
			t.active = time.Now()
		}
	}
	if len(orphans) == 0 && t.submitted {
		return nil
	}
	return t.submit(ctx, orphans)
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
	if job.State == rivertype.JobStateDiscarded {
		return fmt.Errorf("given up after %d attempts, the last of which ended with: %s", job.Attempt, last)
	}
	if _, reason, ok := strings.Cut(last, refusal); ok {
		return errors.New(refusal + reason)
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

package grid

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"
	"github.com/riverqueue/river/rivertype"
)

// schema holds the grid's tables and a River of its own. Another application's River
// would discard the lost jobs of a kind that it does not know.
const schema = "solvency_grid"

// A task is a book under a list of shocks. Floats do not compress, so none is tried.
const tables = `
CREATE TABLE solvency_grid.books (
	hash text PRIMARY KEY,
	data bytea NOT NULL);
CREATE TABLE solvency_grid.tasks (
	hash text PRIMARY KEY,
	book text NOT NULL REFERENCES solvency_grid.books,
	shocks bytea NOT NULL,
	asked_at timestamptz NOT NULL DEFAULT now());
CREATE TABLE solvency_grid.batches (
	task text REFERENCES solvency_grid.tasks ON DELETE CASCADE,
	number integer,
	data bytea NOT NULL,
	finished_at timestamptz NOT NULL DEFAULT now(),
	PRIMARY KEY (task, number));
ALTER TABLE solvency_grid.books ALTER data SET STORAGE EXTERNAL;
ALTER TABLE solvency_grid.batches ALTER data SET STORAGE EXTERNAL`

// maxBytes keeps a value within PostgreSQL's limit of 1 GB.
const maxBytes = 1_000_000_000

// The keys of two advisory locks. Submissions share the second, and cleaning takes it alone.
const (
	installLock int64 = 0x736f6c7667726400 + iota // "solvgrd"
	cleanLock
)

// install creates what is missing, so a role that finds it all needs no right to create.
func (g *Grid) install(ctx context.Context) error {
	pooled, err := g.pool.Acquire(ctx)
	if err != nil {
		return err
	}
	conn := pooled.Hijack()
	defer conn.Close(ctx) // and with it the lock
	if _, err := conn.Exec(ctx, `SELECT pg_advisory_lock($1)`, installLock); err != nil {
		return err
	}
	for _, step := range []struct{ exists, create string }{
		{`SELECT EXISTS (SELECT FROM pg_namespace WHERE nspname = $1)`, `CREATE SCHEMA solvency_grid`},
		{`SELECT EXISTS (SELECT FROM pg_tables WHERE schemaname = $1 AND tablename = 'batches')`, tables},
	} {
		var exists bool
		if err = conn.QueryRow(ctx, step.exists, schema).Scan(&exists); err == nil && !exists {
			_, err = conn.Exec(ctx, step.create)
		}
		if err != nil {
			return err
		}
	}
	migrator, err := rivermigrate.New(riverpgxv5.New(g.pool), &rivermigrate.Config{Schema: schema, Logger: g.riverLogger()})
	if err != nil {
		return err
	}
	_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	return err
}

// Clean deletes finished work, and returns the number of valuations deleted. A valuation
// goes with its batches if none of its jobs is waiting or running, and if it was neither
// asked for nor worked on within the given age. A book goes with its last valuation.
// Closings may run meanwhile. River deletes its own finished jobs.
func (g *Grid) Clean(ctx context.Context, age time.Duration) (deleted int, err error) {
	if age < 0 {
		return 0, fmt.Errorf("grid: the age to clean from is %v, want 0 or more", age)
	}
	err = pgx.BeginFunc(ctx, g.pool, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, `SELECT pg_advisory_xact_lock($1)`, cleanLock); err != nil {
			return err
		}
		tag, err := tx.Exec(ctx, `DELETE FROM solvency_grid.tasks t WHERE asked_at <= now() - $1::interval
			AND NOT EXISTS (SELECT FROM solvency_grid.batches WHERE task = t.hash AND finished_at > now() - $1::interval)
			AND NOT EXISTS (SELECT FROM solvency_grid.river_job WHERE args->>'task' = t.hash AND finalized_at IS NULL
				AND NOT `+isFlagged+`)`, age)
		if err != nil {
			return err
		}
		deleted = int(tag.RowsAffected())
		_, err = tx.Exec(ctx, `DELETE FROM solvency_grid.books b WHERE NOT EXISTS (SELECT FROM solvency_grid.tasks WHERE book = b.hash)`)
		return err
	})
	if err != nil {
		return 0, fmt.Errorf("grid: cleaning: %w", err)
	}
	return deleted, nil
}

// Cancel is [Grid.CancelJobs], and returns the number of jobs that it has cancelled or flagged.
func (g *Grid) Cancel(ctx context.Context) (cancelled int, err error) {
	c, err := g.CancelJobs(ctx)
	return c.Cancelled + c.Flagged, err
}

// A Cancellation counts jobs.
type Cancellation struct {
	Cancelled int // were waiting, and are over
	Flagged   int // were running: a live worker stops its own at once

	// FlaggedBefore were flagged by an earlier cancellation, and no worker has stopped
	// them: theirs is probably dead. They hold up no caller and no cleaning.
	FlaggedBefore int

	_ struct{}
}

// CancelJobs cancels every waiting job and flags every running one, whoever queued it.
// Callers that wait for them fail, and later ones queue them again. Finished batches are kept.
func (g *Grid) CancelJobs(ctx context.Context) (Cancellation, error) {
	var c Cancellation
	for page := river.NewJobListParams().States(unfinished()...); ; {
		list, err := g.queue.JobList(ctx, page)
		if err != nil {
			return c, fmt.Errorf("grid: listing the jobs: %w", err)
		}
		if len(list.Jobs) == 0 {
			return c, nil
		}
		for _, job := range list.Jobs {
			if job.State == rivertype.JobStateRunning && marksOf(job).Flagged != nil {
				c.FlaggedBefore++
				continue
			}
			switch after, err := g.queue.JobCancel(ctx, job.ID); {
			case err != nil:
				return c, fmt.Errorf("grid: cancelling job %d: %w", job.ID, err)
			case after.State == rivertype.JobStateRunning:
				c.Flagged++
			case after.State == rivertype.JobStateCancelled:
				c.Cancelled++
			}
		}
		page = page.After(list.LastCursor)
	}
}

package grid

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
)

// Settings say how to use a grid. None of them changes a result.
type Settings struct {
	// JobTimeout is the time that the caller allows a worker for one batch under all its
	// shocks. The job of a worker that died is run again only once it has passed.
	// 0 means 10 minutes. Any other value is from a second to 30 days.
	JobTimeout time.Duration

	// Patience is how long the caller waits for a database that is lost, silent or read-only.
	// 0 means 5 minutes. A silent one gets at least 2 seconds.
	Patience time.Duration

	// Progress, if set, is told how many batches of the current valuation are done, those
	// found in the database included. The calls of one valuation do not overlap.
	Progress func(done, total int)

	// Logger gets warnings, what a caller waits for and, in a worker, a line for each job.
	// Nil means [slog.Default].
	Logger *slog.Logger

	_ struct{}
}

const (
	defaultJobTimeout = 10 * time.Minute
	minJobTimeout     = time.Second
	maxJobTimeout     = 30 * 24 * time.Hour
	defaultPatience   = 5 * time.Minute
)

// A Grid is a connection to the database that callers and workers share. [Open] makes one.
// It is safe for concurrent use.
type Grid struct {
	pool     *pgxpool.Pool
	queue    *river.Client[pgx.Tx] // inserts and reads jobs, and works none
	settings Settings
	version  string
	quiet    time.Duration // how long a caller goes without a batch before it says what it waits for
}

// Open connects to a PostgreSQL database, given as a URL (postgres://user:password@host/name)
// or as libpq's keywords. On first use it creates its tables and River's, in the schema
// solvency_grid. No error and no log holds the password.
func Open(ctx context.Context, address string, s Settings) (*Grid, error) {
	switch {
	case s.JobTimeout != 0 && (s.JobTimeout < minJobTimeout || s.JobTimeout > maxJobTimeout):
		return nil, fmt.Errorf("grid: JobTimeout is %v, want %v to %v, or 0 for the default", s.JobTimeout, minJobTimeout, maxJobTimeout)
	case s.Patience < 0:
		return nil, fmt.Errorf("grid: Patience is %v, want 0 or more", s.Patience)
	}
	s.JobTimeout, s.Patience = cmp.Or(s.JobTimeout, defaultJobTimeout), cmp.Or(s.Patience, defaultPatience)
	s.Logger = cmp.Or(s.Logger, slog.Default())
	built, err := version()
	if err != nil {
		return nil, fmt.Errorf("grid: the valuation that identifies this build fails: %w", err)
	}
	pool, err := connect(ctx, address)
	if err != nil {
		return nil, fmt.Errorf("grid: %w", err)
	}
	g := &Grid{pool: pool, settings: s, version: built, quiet: 30 * time.Second}
	if err = g.install(ctx); err == nil {
		g.queue, err = river.NewClient(riverpgxv5.New(pool), &river.Config{Schema: schema, Logger: g.riverLogger()})
	}
	if err != nil {
		pool.Close()
		return nil, fmt.Errorf("grid: preparing the schema %s: %w", schema, err)
	}
	return g, nil
}

// Close releases the connections. Queued jobs and finished batches stay in the database.
func (g *Grid) Close() {
	closed := make(chan struct{})
	go func() {
		g.pool.Close()
		close(closed)
	}()
	select {
	case <-closed:
	case <-time.After(time.Second): // the driver gives a silent server 15 seconds
	}
}

// riverLogger keeps River's warnings and errors. Below that it reports every few seconds.
func (g *Grid) riverLogger() *slog.Logger { return slog.New(warnings{g.settings.Logger.Handler()}) }

type warnings struct{ slog.Handler }

func (w warnings) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && w.Handler.Enabled(ctx, level)
}
func (w warnings) WithAttrs(a []slog.Attr) slog.Handler { return warnings{w.Handler.WithAttrs(a)} }
func (w warnings) WithGroup(name string) slog.Handler   { return warnings{w.Handler.WithGroup(name)} }

package grid

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/grid/internal/wire"
	"github.com/solvency/solvency/risk"
)

// A Worker says what a machine brings to the grid. The zero value is all its cores and
// the library's own laws.
type Worker struct {
	// Cores is the number of goroutines that share a job. 0 means one for each core.
	Cores int

	// The callers' own laws and rules that this worker can run.
	LapseLaws     []LapseLaw
	ExpectedRates []ExpectedRate
	Management    []Management

	_ struct{}
}

// Work runs jobs, one at a time, until ctx ends. It then hands back the job under way and
// returns nil, or an error if the database did not take it back. It outlasts a database
// that is lost or read-only.
func (g *Grid) Work(ctx context.Context, w Worker) error {
	if w.Cores < 0 {
		return fmt.Errorf("grid: Worker.Cores is %d, want 0 or more", w.Cores)
	}
	if err := cmp.Or(checkLaws("LapseLaws", w.LapseLaws), checkLaws("ExpectedRates", w.ExpectedRates),
		checkLaws("Management", w.Management)); err != nil {
		return err
	}
	worker := &batchWorker{grid: g, Worker: w}
	var client *river.Client[pgx.Tx]
	err := g.outlast(ctx, func() (err error) {
		client, err = worker.start(ctx)
		return err
	})
	switch {
	case err != nil && ctx.Err() != nil: // it has taken no job
		return nil
	case err != nil:
		return fmt.Errorf("grid: starting the worker: %w", err)
	}
	g.settings.Logger.InfoContext(ctx, "grid: worker ready", "id", client.ID(), "version", g.version)
	<-ctx.Done()
	return worker.stop(context.WithoutCancel(ctx), client)
}

func (w *batchWorker) start(ctx context.Context) (*river.Client[pgx.Tx], error) {
	workers := river.NewWorkers()
	river.AddWorker(workers, w)
	client, err := river.NewClient(riverpgxv5.New(w.grid.pool), &river.Config{
		Schema: schema, Logger: w.grid.riverLogger(), Workers: workers,
		Queues:        map[string]river.QueueConfig{river.QueueDefault: {MaxWorkers: 1}},
		FetchCooldown: 10 * time.Millisecond,
		// River rescues a job only when its own timeout has passed too, so the caller's decides.
		JobTimeout: minJobTimeout, RescueStuckJobsAfter: minJobTimeout,
	})
	if err != nil {
		return nil, err
	}
	// A job that River itself stops is queued again at once, and loses no attempt.
	return client, client.Start(context.WithoutCancel(ctx))
}

// maxStop bounds the wait for River to stop, which a silent database prolongs.
const maxStop = 20 * time.Second

// stop hands back the job under way. River only logs a failure to do so, hence the check.
func (w *batchWorker) stop(ctx context.Context, client *river.Client[pgx.Tx]) error {
	stopping, cancel := context.WithTimeout(ctx, min(w.grid.silence(), maxStop))
	defer cancel()
	_ = client.StopAndCancel(stopping) // it fails only by that timeout
	id := w.held.Load()
	if id == 0 {
		return nil
	}
	ctx, cancel = context.WithTimeout(ctx, minSilence)
	defer cancel()
	var running bool
	err := w.grid.pool.QueryRow(ctx, `SELECT EXISTS (SELECT FROM solvency_grid.river_job
		WHERE id = $1 AND state = 'running' AND attempted_by[cardinality(attempted_by)] = $2)`, id, client.ID()).Scan(&running)
	const kept = "grid: job %d could not be handed back, and stays running until its JobTimeout has passed"
	switch {
	case err != nil:
		return fmt.Errorf(kept+": the database is out of reach: %w", id, err)
	case running:
		return fmt.Errorf(kept, id)
	}
	return nil
}

// A batchWorker keeps the model of the last book that it read. River gives it one job at a time.
type batchWorker struct {
	river.WorkerDefaults[batchArgs]
	Worker
	grid *Grid

	book  string
	model *alm.Model

	held atomic.Int64 // the job under way, or the last one if its end may not have been recorded
}

// grace lets a live worker report its own timeout before River takes the job for lost.
const grace = 5 * time.Second

func (w *batchWorker) Timeout(job *river.Job[batchArgs]) time.Duration {
	return job.Args.Timeout + grace
}

func (w *batchWorker) Work(ctx context.Context, job *river.Job[batchArgs]) error {
	w.held.Store(job.ID)
	ctx, cancel := context.WithTimeout(ctx, job.Args.Timeout)
	defer cancel()
	start := time.Now()
	log := w.grid.settings.Logger.With("job", job.ID, "batch", job.Args.Batch, "attempt", job.Attempt)
	err := w.run(ctx, job)
	if err == nil || ctx.Err() == nil && !outage(err) {
		w.held.Store(0)
	}
	switch {
	case err == nil:
		log.InfoContext(ctx, "grid: batch valued", "time", time.Since(start).Round(time.Millisecond))
		return nil
	case errors.Is(ctx.Err(), context.DeadlineExceeded) && outage(err) && !errors.Is(err, ctx.Err()):
		err = fmt.Errorf("the database was %s until the caller's JobTimeout of %v: %w", condition(err), job.Args.Timeout, err)
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		err = fmt.Errorf("the batch takes more than the caller's JobTimeout of %v", job.Args.Timeout)
	case ctx.Err() != nil:
		err = ctx.Err()
	}
	log.WarnContext(ctx, "grid: batch not valued", "error", err)
	return err
}

// refuse ends a job that no retry would mend.
func (w *batchWorker) refuse(ctx context.Context, reason error) error {
	if ctx.Err() != nil { // the reason is then the interruption
		return ctx.Err()
	}
	refusal := fmt.Errorf("refused by worker %s: %w", river.ClientFromContext[pgx.Tx](ctx).ID(), reason)
	return river.JobCancel(cmp.Or(river.MetadataSet(ctx, "refusal", refusal.Error()), refusal))
}

func (w *batchWorker) run(ctx context.Context, job *river.Job[batchArgs]) error {
	args, pool := job.Args, w.grid.pool
	if args.Version != w.grid.version {
		return w.refuse(ctx, fmt.Errorf("its library is version %q and the caller's is %q: build both in the same way from the same source, for the same kind of processor", w.grid.version, args.Version))
	}
	var data []byte
	read := func(query, hash string) error {
		return w.grid.outlast(ctx, func() error { return pool.QueryRow(ctx, query, hash).Scan(&data) })
	}
	if args.Book != w.book {
		w.book, w.model = "", nil
		err := read(`SELECT data FROM solvency_grid.books WHERE hash = $1`, args.Book)
		if err != nil {
			return fmt.Errorf("reading the book: %w", err)
		}
		if w.model, err = w.unpack(ctx, blob{args.Book, data}); err != nil {
			return w.refuse(ctx, err)
		}
		w.book = args.Book
	}
	if err := read(`SELECT shocks FROM solvency_grid.tasks WHERE hash = $1`, args.Task); err != nil {
		return fmt.Errorf("reading the shocks: %w", err)
	}
	data, err := w.value(ctx, data, args.Batch)
	if err != nil {
		return w.refuse(ctx, err)
	}
	store := func(tx pgx.Tx) error {
		// A job that runs twice finds the same bytes, and the first stay.
		_, err := tx.Exec(ctx, `INSERT INTO solvency_grid.batches VALUES ($1, $2, $3) ON CONFLICT DO NOTHING`, args.Task, args.Batch, data)
		if err == nil {
			_, err = river.JobCompleteTx[*riverpgxv5.Driver](ctx, tx, job)
		}
		return err
	}
	return w.grid.outlast(ctx, func() error { return pgx.BeginFunc(ctx, pool, store) })
}

// value returns the bytes of a batch under the shocks that the bytes give.
func (w *batchWorker) value(ctx context.Context, data []byte, number int) ([]byte, error) {
	shocks, err := wire.Decode[[]risk.Shock](wire.Codec{}, data)
	if err != nil {
		return nil, fmt.Errorf("shocks: %w", err)
	}
	batch, err := w.model.RunBatch(ctx, shocks, number)
	if err != nil {
		return nil, err
	}
	if data, err = wire.Encode(wire.Codec{}, batch); len(data) > maxBytes {
		return nil, fmt.Errorf("a batch takes %d bytes, and PostgreSQL holds at most %d in one value: value fewer shocks at once", len(data), maxBytes)
	}
	return data, err
}

// unpack returns the model of a stored book, once it has given the caller's own figures.
func (w Worker) unpack(ctx context.Context, book blob) (*alm.Model, error) {
	if digest(book.data) != book.hash {
		return nil, errors.New("the stored book does not match its hash: clean the grid")
	}
	p, err := wire.Decode[parcel](newCodec(0, w), book.data)
	if err != nil {
		return nil, err
	}
	witness, err := p.witness(ctx)
	if err != nil {
		return nil, err
	}
	if witness != p.Witness {
		return nil, errors.New("it does not find the caller's figures on the first scenarios: " +
			"a law of the same name, the library's code or the processor's rounding differs between them")
	}
	return alm.New(p.Book, p.Curve, p.Scenarios, alm.Settings{Workers: w.Cores, NoMerging: p.NoMerging})
}

package grid

import (
	"cmp"
	"context"
	"errors"
	"fmt"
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

	// The callers' own laws that this worker can run.
	LapseLaws     []LapseLaw
	ExpectedRates []ExpectedRate

	_ struct{}
}

// Work runs jobs, one at a time, until ctx ends. It then hands back the job under way and
// returns nil. It outlasts a loss of the database.
func (g *Grid) Work(ctx context.Context, w Worker) error {
	if w.Cores < 0 {
		return fmt.Errorf("grid: Worker.Cores is %d, want 0 or more", w.Cores)
	}
	if err := cmp.Or(checkLaws("LapseLaws", w.LapseLaws), checkLaws("ExpectedRates", w.ExpectedRates)); err != nil {
		return err
	}
	workers := river.NewWorkers()
	river.AddWorker(workers, &batchWorker{grid: g, Worker: w})
	client, err := river.NewClient(riverpgxv5.New(g.pool), &river.Config{
		Schema: schema, Logger: g.riverLogger(), Workers: workers,
		Queues:        map[string]river.QueueConfig{river.QueueDefault: {MaxWorkers: 1}},
		FetchCooldown: 10 * time.Millisecond,
		// River rescues a job only when its own timeout has passed too, so the caller's decides.
		JobTimeout: minJobTimeout, RescueStuckJobsAfter: minJobTimeout,
	})
	if err != nil {
		return fmt.Errorf("grid: %w", err)
	}
	// A job that River itself stops is queued again at once, and loses no attempt.
	lasting := context.WithoutCancel(ctx)
	if err := client.Start(lasting); err != nil {
		return fmt.Errorf("grid: starting the worker: %w", err)
	}
	g.settings.Logger.InfoContext(ctx, "grid: worker ready", "id", client.ID(), "version", g.version)
	<-ctx.Done()
	return client.StopAndCancel(lasting)
}

// A batchWorker keeps the model of the last book that it read. River gives it one job at a time.
type batchWorker struct {
	river.WorkerDefaults[batchArgs]
	Worker
	grid *Grid

	book  string
	model *alm.Model
}

// grace lets a live worker report its own timeout before River takes the job for lost.
const grace = 5 * time.Second

func (w *batchWorker) Timeout(job *river.Job[batchArgs]) time.Duration {
	return job.Args.Timeout + grace
}

func (w *batchWorker) Work(ctx context.Context, job *river.Job[batchArgs]) error {
	ctx, cancel := context.WithTimeout(ctx, job.Args.Timeout)
	defer cancel()
	start := time.Now()
	log := w.grid.settings.Logger.With("job", job.ID, "batch", job.Args.Batch, "attempt", job.Attempt)
	err := w.run(ctx, job)
	switch {
	case err == nil:
		log.InfoContext(ctx, "grid: batch valued", "time", time.Since(start).Round(time.Millisecond))
		return nil
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		err = fmt.Errorf("the batch takes more than the caller's JobTimeout of %v", job.Args.Timeout)
	case ctx.Err() != nil:
		err = ctx.Err()
	}
	log.WarnContext(ctx, "grid: batch not valued", "error", err)
	return err
}

// refusal starts the message of a job that no retry would mend.
const refusal = "refused by worker "

func (w *batchWorker) refuse(ctx context.Context, reason error) error {
	return river.JobCancel(fmt.Errorf("%s%s: %w", refusal, river.ClientFromContext[pgx.Tx](ctx).ID(), reason))
}

func (w *batchWorker) run(ctx context.Context, job *river.Job[batchArgs]) error {
	args, pool := job.Args, w.grid.pool
	if args.Version != w.grid.version {
		return w.refuse(ctx, fmt.Errorf("its library is version %q and the caller's is %q: build both in the same way from the same source, for the same kind of processor", w.grid.version, args.Version))
	}
	var data []byte
	if args.Book != w.book {
		w.book, w.model = "", nil
		err := pool.QueryRow(ctx, `SELECT data FROM solvency_grid.books WHERE hash = $1`, args.Book).Scan(&data)
		if err != nil {
			return fmt.Errorf("reading the book: %w", err)
		}
		if w.model, err = w.unpack(ctx, blob{args.Book, data}); err != nil {
			return w.refuse(ctx, err)
		}
		w.book = args.Book
	}
	if err := pool.QueryRow(ctx, `SELECT shocks FROM solvency_grid.tasks WHERE hash = $1`, args.Task).Scan(&data); err != nil {
		return fmt.Errorf("reading the shocks: %w", err)
	}
	data, err := w.value(ctx, data, args.Batch)
	if err != nil {
		return w.refuse(ctx, err)
	}
	return pgx.BeginFunc(ctx, pool, func(tx pgx.Tx) error {
		// A job that runs twice finds the same bytes, and the first stay.
		_, err := tx.Exec(ctx, `INSERT INTO solvency_grid.batches VALUES ($1, $2, $3) ON CONFLICT DO NOTHING`, args.Task, args.Batch, data)
		if err == nil {
			_, err = river.JobCompleteTx[*riverpgxv5.Driver](ctx, tx, job)
		}
		return err
	})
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
	return alm.New(p.Book, p.Curve, p.Scenarios, alm.Settings{Workers: w.Cores})
}

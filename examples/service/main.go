// Service embeds the library in a small web service, on loopback: it takes a book as an
// xlsx workbook and answers with its closing as JSON.
//
//	go run ./examples/service -port 8080
//	curl --data-binary @book.xlsx 'http://127.0.0.1:8080/closing?regime=sii-2027&scenarios=512'
//
// With no -port it starts on a free one, sends itself the sample or the book that is its
// argument, prints the ratio and stops. It checks no identity: add that before you expose it.
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"os/signal"
	"time"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

func main() {
	log.SetFlags(0)
	port := flag.Int("port", 0, "serve on this port of 127.0.0.1 until interrupted")
	runs := flag.Int("runs", 2, "most closings at once")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if err := run(ctx, os.Stdout, *port, max(1, *runs), flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, w io.Writer, port, runs int, args []string) error {
	listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port))
	if err != nil {
		return err
	}
	s := newService(runs)
	server := &http.Server{
		Handler: s.handler(), BaseContext: func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: s.maxTime, WriteTimeout: 2 * s.maxTime, IdleTimeout: time.Minute,
	}
	defer server.Close()
	address := fmt.Sprintf("http://%s/closing", listener.Addr())
	fmt.Fprintln(w, "POST a workbook to", address)
	if port == 0 {
		go server.Serve(listener) // if it fails, so does the request
		return demonstrate(ctx, w, address, args)
	}
	context.AfterFunc(ctx, func() { server.Close() })
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// demonstrate is a client of the service.
func demonstrate(ctx context.Context, w io.Writer, address string, args []string) error {
	book, err := sample.Savings(sample.Points, sample.Bonds)
	if len(args) > 0 {
		book, err = input.Read(ctx, args[0])
	}
	var workbook bytes.Buffer
	if err == nil {
		err = input.WriteWorkbookTo(&workbook, book)
	}
	if err != nil {
		return err
	}
	response, err := http.Post(address, "application/octet-stream", &workbook)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	var answer struct {
		Ratio  risk.Estimate
		Errors []string
	}
	if err := json.NewDecoder(response.Body).Decode(&answer); err != nil || response.StatusCode != http.StatusOK {
		return fmt.Errorf("%s: %q (%v)", response.Status, answer.Errors, err)
	}
	_, err = fmt.Fprintln(w, "ratio:", answer.Ratio)
	return err
}

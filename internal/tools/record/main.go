// Record measures a real queue. It puts HAProxy on loopback in front of a
// backend that only sleeps, limits the backend to a few slots, sends a fixed
// schedule of requests, and keeps HAProxy's log. It made the logs that
// "lindley replay" embeds; docs/measurements.md describes them.
//
//	go run ./internal/tools/record -slots 4 -out haproxy-4-slots.log
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/signal"
	"strconv"
	"time"

	"golang.org/x/sync/errgroup"
)

func main() {
	slots := flag.Int("slots", 4, "requests that the backend may serve at once")
	count := flag.Int("requests", 4000, "requests to send")
	offered := flag.Float64("offered", 3.2, "mean number of busy slots that the schedule asks for")
	seed := flag.Uint64("seed", 1, "seed of the schedule")
	out := flag.String("out", "haproxy.log", "file for HAProxy's log")
	flag.Parse()
	if *slots < 1 || *count < 1 || !(*offered > 0) {
		fmt.Fprintln(os.Stderr, "record: -slots, -requests and -offered must be positive")
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := record(ctx, plan(*count, *offered, *seed), *slots, *out)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "record:", err)
		os.Exit(1)
	}
}

// record gives the log its name only when every request has been answered.
func record(ctx context.Context, requests []request, slots int, out string) (err error) {
	backend := httptest.NewServer(http.HandlerFunc(sleep))
	defer backend.Close()
	scratch, err := os.MkdirTemp("", "record")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	log, err := os.Create(out + ".partial")
	if err != nil {
		return err
	}
	p, err := startProxy(ctx, backend.Listener.Addr().String(), slots, scratch, log)
	if err == nil {
		err = errors.Join(send(ctx, p.address, requests), p.stop())
	}
	if err = errors.Join(err, log.Close()); err != nil {
		return err
	}
	return os.Rename(log.Name(), out)
}

// sleep is the backend: it answers after the milliseconds that the query gives.
func sleep(w http.ResponseWriter, r *http.Request) {
	ms, err := strconv.Atoi(r.URL.Query().Get("ms"))
	if err != nil {
		http.Error(w, "ms must be a whole number", http.StatusBadRequest)
		return
	}
	time.Sleep(time.Duration(ms) * time.Millisecond)
	w.WriteHeader(http.StatusNoContent)
}

// send is an open-loop client: no request waits for an earlier one's answer.
func send(ctx context.Context, address string, requests []request) error {
	client := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 200}}
	defer client.CloseIdleConnections()
	group, ctx := errgroup.WithContext(ctx)
	begin := time.Now()
	for _, r := range requests {
		select {
		case <-time.After(time.Until(begin.Add(r.at))):
		case <-ctx.Done():
			return errors.Join(group.Wait(), errors.New("stopped before the last request"))
		}
		group.Go(func() error {
			return get(ctx, client, fmt.Sprintf("http://%s/%s?ms=%d", address, r.path, r.takes.Milliseconds()))
		})
	}
	return group.Wait()
}

func get(ctx context.Context, client *http.Client, url string) error {
	r, err := http.NewRequestWithContext(ctx, http.MethodGet, url, http.NoBody)
	if err != nil {
		return err
	}
	response, err := client.Do(r)
	if err != nil {
		return err
	}
	_, err = io.Copy(io.Discard, response.Body)
	if response.StatusCode != http.StatusNoContent {
		err = fmt.Errorf("%s: %s", url, response.Status)
	}
	return errors.Join(err, response.Body.Close())
}

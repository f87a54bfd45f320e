package trace_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/lindley-sim/lindley/trace"
)

func ExampleRead() {
	const text = `arrival,start,end,class
2026-03-04 10:00:01,2026-03-04 10:00:04,2026-03-04 10:00:05,search
2026-03-04 10:00:00,2026-03-04 10:00:00,2026-03-04 10:00:04,report
2026-03-04 10:00:02,,,search
`
	jobs, err := trace.Read(context.Background(), "jobs.csv", strings.NewReader(text), trace.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer jobs.Close()

	var r trace.Record
	for cursor := jobs.Cursor(); cursor.Read(&r) == nil; {
		fmt.Println(jobs.Classes[r.Class], "arrived at", r.Arrival, "and waited", r.Wait)
	}
	fmt.Println(jobs.Skipped)
	// Output:
	// report arrived at 0 and waited 0
	// search arrived at 1 and waited 3
	// [{never started 1 jobs.csv:4}]
}

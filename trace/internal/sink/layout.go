package sink

import "github.com/lindley-sim/lindley/trace/internal/spool"

// Every row starts with these numbers. The arrival is a value.Exact, and takes two.
const (
	ArrivalSlot = 0
	ServiceSlot = 2
)

// MaxTime bounds the times of a record, so that their sums and squares stay finite.
const MaxTime = 1e100

// A Schema says what a log's records have, besides an arrival and a service time.
type Schema struct {
	Wait, Response, Class bool
	Fields                []string // numbers
	Texts                 []string
	// Commonest, if it is not 0, keeps that many classes and calls the rest "other".
	Commonest int
}

// A Layout says where a row has each part of a [Schema]. The slot of a part
// that it lacks is 0. A row's cells, if it has any, are the id, each field as
// it was written (or empty, if its number says it all), and the texts.
type Layout struct {
	Schema
	spool.Shape
	WaitSlot, ResponseSlot, ClassSlot, FieldSlot int
}

func newLayout(schema Schema, text bool) *Layout {
	l := &Layout{Schema: schema, Shape: spool.Shape{Width: ServiceSlot + 1, Text: text}}
	slot := func(wanted bool) int {
		if !wanted {
			return 0
		}
		l.Width++
		return l.Width - 1
	}
	l.WaitSlot, l.ResponseSlot, l.ClassSlot = slot(schema.Wait), slot(schema.Response), slot(schema.Class)
	l.FieldSlot = l.Width
	l.Width += len(schema.Fields)
	slot(text)
	return l
}

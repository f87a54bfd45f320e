package network

// A Source supplies measured jobs, in order of arrival.
type Source interface {
	// Classes lists the values of the jobs' class column, if they have one.
	Classes() []string
	// Fields names the jobs' other numbers, such as "size" or "priority".
	Fields() []string
	// Read fills in the next job, or returns io.EOF. The job's Fields need
	// stay valid only until the next call.
	Read(r *Record) error
}

// A Record is one measured job. NaN stands for a value that it lacks.
type Record struct {
	Arrival float64 // 0 or more; count from the first arrival, to keep precision
	Service float64
	Class   int // an index into the source's Classes; ignored if it has none
	Fields  []float64
}

// An Outcome is the story of one job that has left the system.
type Outcome struct {
	ID     int64 // counts the run's jobs from 0, in order of arrival
	Record int64 // counts the source's records from 0; -1 for a generated job
	Class  string
	Lost   bool

	Arrival float64
	Start   float64 // the first instant of service; NaN if there was none
	End     float64
	Service float64
	Wait    float64
	// Response is End less Arrival, but summed from its parts, which keeps its
	// precision when the clock is large.
	Response float64
}

// Package serve is the contract between a station and its discipline.
package serve

import "github.com/lindley-sim/lindley/dist"

// A Site is what a discipline may need to know of the place where it works.
type Site struct {
	Stream   *dist.Stream
	Weighted bool // some job's weight may differ from 1
}

// A Job is a visit to a station, as a discipline sees it. Amounts of work are
// times at speed 1.
type Job struct {
	ID     int32   // lets the station find the rest of the job
	Work   float64 // asked for in this visit
	Since  float64 // when the job was last brought up to date
	Waited float64 // time queued or slowed in this visit, as of Since
	Served float64 // time in service in this visit, as of Since
	Left   float64 // work still to do, as of Since

	Order    uint64  // of arrival at the station
	Priority float64 // lower goes first
	Urgency  float64 // the wait tolerated
	Deadline float64 // an instant
	Weight   float64
	Place    float64 // the address on a disk
	Bursts   float64 // how many the work comes in
	Type     int32   // the job's class, or -1 if only its urgency tells it from others

	// The discipline's own notes, which are zero when the job arrives.
	Notes
}

// Notes is what a discipline remembers about one job.
type Notes struct {
	Mark  [2]float64
	Level int32
	Index int32
	Late  bool
}

// A Discipline is a [Queue] or a [Sharer].
type Discipline interface {
	// Add takes in a job that has arrived or, in a Queue, has been interrupted.
	Add(j *Job)
	// Remove takes out a job that leaves unfinished.
	Remove(j *Job)
}

// A Queue holds the waiting jobs, and gives each free server to one of them.
type Queue interface {
	Discipline
	// Pop removes the job to serve next. At least one is waiting.
	Pop(now float64) *Job
}

// A Preemptor is a Queue whose jobs may interrupt those in service. It is asked
// only while all servers are busy, a job waits, and the running jobs are up to date.
type Preemptor interface {
	Queue
	// Displace removes a waiting job that is to take over from the running job
	// out. If there is none, it returns when to ask again should nothing else
	// happen, or +Inf.
	Displace(running []*Job, now float64) (in, out *Job, again float64)
}

// A Bypass is a Queue that need not hold a job which is served at once, with no other to choose from.
type Bypass interface {
	Queue
	// Pass stands for Add and Pop of such a job.
	Pass(j *Job)
}

// A Slicer is a Queue that limits how long a job keeps its server.
type Slicer interface {
	Queue
	// Slice returns the time that j may now be served for.
	Slice(j *Job) float64
	// Expire notes that j has used up its slice. It is then added again.
	Expire(j *Job)
}

// A Sharer serves its jobs all at once, each at a share of a server.
type Sharer interface {
	Discipline
	// Elapse serves the jobs for a time no longer than Next.
	Elapse(time, speed float64)
	// Next is called after every change. It sets the shares, and returns the time
	// until a job finishes or they change again, or +Inf.
	Next(speed float64, servers int) float64
	// Finish is called when that time has elapsed. It removes and returns the
	// finished job, or nil if only the shares changed. Like Remove, it brings the
	// job's Left, Waited and Served up to date.
	Finish() *Job
	// Progress returns the wait and the service that a job would have had in all
	// after Elapse with the same arguments. It changes nothing.
	Progress(j *Job, time, speed float64) (waited, served float64)
}

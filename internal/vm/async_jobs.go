package vm

// Job is work that runs when no script is running.
type Job interface {
	Tracer
	Run(r *Realm) error
}

// task is a job with its origin.
type task struct {
	job    Job
	origin *Origin
}

// jobQueue is a realm's jobs.
type jobQueue struct {
	jobs    []task
	running task // its origin is also that of script that is no job
	nextJob int
	drops   uint32
}

// Enqueue adds a job to the end of the queue. It has the running script's origin.
func (r *Realm) Enqueue(job Job) { r.enqueue(job, r.currentOrigin()) }

func (r *Realm) enqueue(job Job, origin *Origin) {
	r.RecordAlloc(96)
	if n := len(r.jobs); n == cap(r.jobs) {
		var abort error
		if r.jobs, abort = Regrow(r, r.jobs, n, 2*n+4); abort != nil {
			return // which drops every job
		}
	}
	r.jobs = append(r.jobs, task{job, origin})
}

// HasJobs reports whether any job is waiting.
func (q *jobQueue) HasJobs() bool { return q.nextJob < len(q.jobs) }

// RunJobs runs jobs until none is left or one returns an error.
func (r *Realm) RunJobs() error {
	r.endOperands() // of the timer or the like that has just run
	if r.scheduleCleanups(); !r.HasJobs() {
		return nil
	}
	outer := r.running
	defer func() { r.running = outer }()
	for r.HasJobs() {
		r.running = r.jobs[r.nextJob] // first, so that an abort can tell where script was
		if err := r.Step(1); err != nil {
			return err
		}
		r.jobs[r.nextJob] = task{}
		if r.nextJob++; r.nextJob == len(r.jobs) {
			r.jobs, r.nextJob = r.jobs[:0], 0
		} else if r.nextJob >= len(r.jobs)-r.nextJob {
			n := copy(r.jobs, r.jobs[r.nextJob:])
			clear(r.jobs[n:])
			r.jobs, r.nextJob = r.jobs[:n], 0
		}
		mark := r.RootMark()
		r.AddRoot(r.running.job)
		r.clearKeptObjects()
		err := r.running.job.Run(r)
		r.DropRoots(mark)
		r.endOperands()
		if err != nil {
			return err
		}
	}
	return nil
}

// DropJobs empties the queue.
func (q *jobQueue) DropJobs() { q.jobs, q.nextJob, q.drops = nil, 0, q.drops+1 }

// JobDrops changes with each DropJobs, which is how the owner of a job learns that it is gone.
func (q *jobQueue) JobDrops() uint32 { return q.drops }

// InJob reports whether a job is running.
func (q *jobQueue) InJob() bool { return q.running.job != nil }

// EnqueueFirst is Enqueue at the front of the queue, in time proportional to its length.
func (r *Realm) EnqueueFirst(job Job) {
	before := len(r.jobs)
	if r.Enqueue(job); len(r.jobs) > before {
		waiting := r.jobs[r.nextJob:]
		r.RecordSteps(len(waiting) / 4)
		added := waiting[len(waiting)-1]
		copy(waiting[1:], waiting)
		waiting[0] = added
	}
}

func (q *jobQueue) traceJobs(c *Census) {
	c.Add(cap(q.jobs) * 24)
	q.running.origin.Trace(c)
	for _, t := range q.jobs[q.nextJob:] {
		c.Add(64)
		c.Visit(t.job)
		t.origin.Trace(c)
	}
}

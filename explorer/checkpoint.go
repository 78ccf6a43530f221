package explorer

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/zeebo/xxh3"
)

// Resumable is what a system adds to a checkpoint.
type Resumable struct {
	// Question names the system. A search resumes only from a checkpoint of the same question, query and build.
	Question string
	// Save writes whatever gives the system's states their meaning. Restore reads exactly that, before any cursor runs.
	Save    func(io.Writer) error
	Restore func(io.Reader) error
}

// checkpoint is a search's file: a header, the search, and a checksum. It is only ever replaced whole.
// The nil one does nothing.
type checkpoint struct {
	*Resumable
	path, label, build string
	every              time.Duration
	written            time.Time

	file *os.File // the one to resume from, if any
	from *decoder
}

func openCheckpoint(query Query, options Options) (*checkpoint, error) {
	if query.Resumable == nil || options.Checkpoints == "" {
		return nil, nil
	}
	label := fmt.Sprint(query.Resumable.Question, query.Budget, query.TotalBelow, query.AllMinimal, query.IdleCycles)
	c := &checkpoint{
		Resumable: query.Resumable, path: filepath.Join(options.Checkpoints, fmt.Sprintf("%016x.checkpoint", xxh3.HashString(label))),
		label: fmt.Sprint(label, options.Exact, options.NoReductions), every: options.CheckpointEvery, written: time.Now(),
	}
	var err error
	if c.build, err = Build(); err == nil {
		err = os.MkdirAll(options.Checkpoints, 0o755)
	}
	if err == nil {
		err = c.open()
	}
	if err != nil {
		c.close()
		return nil, fmt.Errorf("the checkpoint %s is refused: %w", c.path, err)
	}
	return c, nil
}

func (c *checkpoint) open() (err error) {
	if c.file, err = os.Open(c.path); errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	size, err := c.file.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	whole, hash := &decoder{Reader: bufio.NewReader(io.NewSectionReader(c.file, 0, size))}, xxh3.New()
	if _, whole.err = io.CopyN(hash, whole, max(size-8, 0)); whole.word() != hash.Sum64() || whole.err != nil {
		return errors.New("it is cut off or damaged; delete it to make that search again")
	}
	c.from = &decoder{Reader: bufio.NewReaderSize(io.NewSectionReader(c.file, 0, size), slotSize)}
	if string(c.from.bytes()) != c.build {
		return errors.New("another build of the program wrote it")
	}
	if string(c.from.bytes()) != c.label {
		return errors.New("it is of another question, or differs in being exact or without reductions")
	}
	return nil
}

func (c *checkpoint) close() {
	if c != nil && c.file != nil {
		c.file.Close()
		c.file = nil
	}
}

// shards must stay as they were, since they stand for some bits of each fingerprint.
func (c *checkpoint) shards(options Options) int {
	if c == nil || c.from == nil {
		return shardsFor(options)
	}
	return c.from.number()
}

// restore puts a search where the checkpoint was, or at its start.
func (c *checkpoint) restore(s *search) error {
	w := s.workers[0]
	if c == nil || c.from == nil {
		w.queue(nil, 0)
		return nil
	}
	defer c.close()
	d := c.from
	s.layer, w.transitions, w.witnessed = d.number(), int64(d.number()), d.number() == 1
	s.guard.states.Store(int64(d.number()))
	for range d.number() {
		w.bad = append(w.bad, mix(d.number()))
	}
	s.gatherBad()
	err := c.Restore(d)
	if unfinished := d.number() == 1; unfinished && err == nil {
		for i := range s.shards {
			s.shards[i].restore(d)
		}
		for data := d.bytes(); len(data) > 0; data = d.bytes() {
			for len(data) > 0 {
				state, m, rest := takeVisit(data)
				w.queue(state, m)
				data = rest
			}
		}
	}
	if err = cmp.Or(err, d.err); err != nil {
		return fmt.Errorf("the checkpoint %s is refused: %w", c.path, err)
	}
	return nil
}

func (c *checkpoint) saveIfDue(s *search) {
	if c != nil && s.guard.stopped() == nil && time.Since(c.written) >= c.every {
		c.save(s, true)
	}
}

// saveLast saves a search that a limit has ended, and the mere result of a complete one.
func (c *checkpoint) saveLast(s *search) {
	if c != nil && !s.guard.failed.Load() {
		c.save(s, s.guard.stopped() != nil)
	}
}

func (c *checkpoint) save(s *search, unfinished bool) {
	temporary := c.path + ".new"
	defer os.Remove(temporary)
	file, err := os.Create(temporary)
	if err == nil {
		err = errors.Join(c.write(file, s, unfinished), file.Sync(), file.Close())
	}
	if err == nil && !s.guard.failed.Load() {
		err = os.Rename(temporary, c.path)
	}
	if err != nil {
		s.guard.fail(fmt.Errorf("%w, so the last checkpoint stays as it was: %w", ErrDisk, err))
	}
	c.written = time.Now()
}

func (c *checkpoint) write(file io.Writer, s *search, unfinished bool) error {
	hash := xxh3.New()
	e := &encoder{bufio.NewWriterSize(io.MultiWriter(file, hash), slotSize)}
	flag := map[bool]int{true: 1}
	r, _ := s.result()
	e.bytes([]byte(c.build))
	e.bytes([]byte(c.label))
	for _, n := range []int{len(s.shards), s.layer, int(r.Transitions), flag[r.Witnessed], int(r.States), len(s.bad)} {
		e.number(n)
	}
	for _, m := range s.bad {
		e.number(int(m))
	}
	if err := c.Save(e); err != nil {
		return err
	}
	if e.number(flag[unfinished]); unfinished {
		for i := range s.shards {
			s.shards[i].save(e)
		}
		for _, w := range s.workers {
			for _, waiting := range slices.Concat(w.waiting...) {
				e.bytes(s.spill.dataOf(waiting, &w.loaded))
			}
		}
		e.bytes(nil)
	}
	e.Flush()
	e.word(hash.Sum64())
	return e.Flush()
}

// Build identifies the running program by the hash of its file.
func Build() (string, error) { return build() }

var build = sync.OnceValues(func() (string, error) {
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	content, err := os.ReadFile(path)
	return fmt.Sprintf("%x", xxh3.Hash128(content).Bytes()), err
})

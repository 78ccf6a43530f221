package explorer

import (
	"context"
	"sync"
	"sync/atomic"
)

// Trials runs numbered trials in parallel, and finds for each of several goals the first trial that meets it. So if a
// trial depends on nothing but its number, as a random walk seeded by it does, the workers change no answer.
//
// try is told which goals it need still look for, and returns those that it met. first has -1 for a goal that no trial
// met. The error is a trial's, or the cause of the context's end.
func Trials(ctx context.Context, trials, goals, workers int, try func(trial int, open []int) (met []int, _ error),
) (first []int, _ error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	first = make([]int, goals)
	for goal := range first {
		first[goal] = -1
	}
	var mutex sync.Mutex
	// settle records what a trial met, and lists the goals that the next might still be the first to meet.
	settle := func(trial int, met []int, next int) (open []int) {
		mutex.Lock()
		defer mutex.Unlock()
		for _, goal := range met {
			if first[goal] < 0 || trial < first[goal] {
				first[goal] = trial
			}
		}
		for goal, at := range first {
			if next < trials && (at < 0 || at > next) {
				open = append(open, goal)
			}
		}
		return open
	}
	var taken atomic.Int64
	var cutShort atomic.Bool
	var group sync.WaitGroup
	for range (Options{Workers: workers}).workers() {
		group.Go(func() {
			var trial int
			var met []int
			for {
				next := int(taken.Add(1) - 1)
				open := settle(trial, met, next)
				if len(open) == 0 {
					return
				}
				err := ctx.Err()
				if trial = next; err == nil {
					met, err = try(trial, open)
				}
				if err != nil {
					cancel(err)
					cutShort.Store(true)
					return
				}
			}
		})
	}
	if group.Wait(); cutShort.Load() {
		return first, context.Cause(ctx)
	}
	return first, nil
}

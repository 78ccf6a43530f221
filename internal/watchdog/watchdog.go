// Package watchdog notices a step of a sender that never returns.
package watchdog

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/tcpcheck/tcpcheck/model"
)

// A step takes microseconds. Ticks are counted in place of time, so that a suspended process raises no alarm.
const (
	tick     = 100 * time.Millisecond
	patience = 30
)

// Dog knows which steps of a variant are running.
type Dog struct{ running [2048]atomic.Pointer[step] }

type step struct {
	sender model.Sender
	event  model.Event
}

// Watch hooks a dog into the variant.
func Watch(v *model.Variant) *Dog {
	dog, inner := &Dog{}, v.OnStep
	v.OnStep = func(sender model.Sender, event model.Event) func() {
		slot := &dog.running[rand.IntN(len(dog.running))]
		for s := (&step{sender, event}); !slot.CompareAndSwap(nil, s); {
			slot = &dog.running[rand.IntN(len(dog.running))]
		}
		if inner == nil {
			return func() { slot.Store(nil) }
		}
		done := inner(sender, event)
		return func() { done(); slot.Store(nil) }
	}
	return dog
}

// Run returns what work returns, or an error if a step hangs. Go cannot end that step's goroutine, so it spins on.
func Run[T any](ctx context.Context, dog *Dog, work func(context.Context) (T, error)) (none T, _ error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	type outcome struct {
		value T
		err   error
	}
	finished := make(chan outcome, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				finished <- outcome{err: fmt.Errorf("panic: %v\n%s", cause, debug.Stack())}
			}
		}()
		value, err := work(ctx)
		finished <- outcome{value, err}
	}()
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for ages := (map[*step]int{}); ; {
		select {
		case o := <-finished:
			return o.value, o.err
		case <-ticker.C:
		}
		older := map[*step]int{}
		for i := range dog.running {
			if s := dog.running[i].Load(); s != nil {
				if older[s] = ages[s] + 1; older[s] == patience {
					return none, fmt.Errorf("the step on %q has not returned after %v, so it seems to loop for ever; the sender was %+v",
						s.event, patience*tick, s.sender)
				}
			}
		}
		ages = older
	}
}

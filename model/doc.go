// Package model says what a TCP sender is, and puts it on a faulty path to a receiver.
//
// A [Sender] is a pure value: an [Event] goes in, the next value and an [Output] come out. [State.Step] runs one such
// step together with the path and the receiver, and describes it, ground truth included, in a [Step]. A [Property]
// watches the steps. A [Space] offers the same steps packed and renumbered, which makes an endless stream finite.
package model

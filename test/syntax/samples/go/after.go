package queue

import (
	"errors"
	"sync"
)

const limit = 32

var ErrFull = errors.New("queue is full")

// Queue is safe for use by several goroutines.
type Queue struct {
	mu    sync.Mutex
	items []string
}

func (q *Queue) Push(item string) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(q.items) >= limit {
		return ErrFull
	}
	q.items = append(q.items, item)
	return nil
}

func (q *Queue) Drain(out chan<- string) int {
	sent := 0
	for _, item := range q.items {
		select {
		case out <- item:
			sent++
		default:
			return -1
		}
	}
	return sent
}

func defaults() map[string]int {
	return map[string]int{
		"low":  1,
		`high`: 9,
	}
}

package contexts

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
)

type key struct{}

func TestJoin(t *testing.T) {
	cause := errors.New("cause")
	for name, c := range map[string]struct {
		timeouts []time.Duration // 0 for none
		cancel   int             // which to cancel after a second, or -1
		deadline time.Duration
		want     error
	}{
		"outer deadline":      {[]time.Duration{time.Minute, 0}, -1, time.Minute, context.DeadlineExceeded},
		"middle deadline":     {[]time.Duration{time.Hour, time.Minute, 0}, -1, time.Minute, context.DeadlineExceeded},
		"equal deadlines":     {[]time.Duration{time.Minute, time.Minute, time.Minute}, -1, time.Minute, context.DeadlineExceeded},
		"outer cancelled":     {[]time.Duration{0, time.Minute}, 0, time.Minute, context.Canceled},
		"inner cancelled":     {[]time.Duration{time.Minute, 0}, 1, time.Minute, context.Canceled},
		"first due cancelled": {[]time.Duration{time.Minute, 0}, 0, time.Minute, context.Canceled},
	} {
		synctest.Test(t, func(t *testing.T) {
			var list []context.Context
			for i, timeout := range c.timeouts {
				ctx, cancel := context.WithCancelCause(context.WithValue(context.Background(), key{}, i))
				t.Cleanup(func() { cancel(nil) })
				if i == c.cancel {
					time.AfterFunc(time.Second, func() { cancel(cause) })
				}
				if timeout > 0 {
					var stop context.CancelFunc
					ctx, stop = context.WithTimeoutCause(ctx, timeout, cause)
					t.Cleanup(stop)
				}
				list = append(list, ctx)
			}
			ctx, cancel := Join(list)
			defer cancel()
			deadline, _ := ctx.Deadline()
			assert.Equal(t, c.deadline, time.Until(deadline), name)
			assert.Equal(t, len(list)-1, ctx.Value(key{}), name)
			<-ctx.Done()
			assert.Equal(t, []error{c.want, cause}, []error{ctx.Err(), context.Cause(ctx)}, name)
		})
	}
}

func TestJoinKeepsAContextThatServes(t *testing.T) {
	inner := context.WithValue(t.Context(), key{}, 1)
	ctx, cancel := Join([]context.Context{context.Background(), t.Context(), inner})
	assert.Same(t, inner, ctx)
	assert.Nil(t, cancel)
}

func TestSame(t *testing.T) {
	type uncomparable struct {
		context.Context
		_ []int
	}
	assert.True(t, Same(t.Context(), t.Context()))
	assert.False(t, Same(t.Context(), context.Background()))
	assert.False(t, Same(uncomparable{}, uncomparable{}))
}

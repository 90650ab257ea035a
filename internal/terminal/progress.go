package terminal

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
)

// Progress is a bar that appears once work has lasted long enough to need one.
type Progress struct {
	w     io.Writer
	began time.Time
	list  string
	bar   *progressbar.ProgressBar
}

// NewProgress returns a bar on w, or nil, which shows nothing, if w is not a terminal.
func NewProgress(w io.Writer) *Progress {
	if file, ok := w.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
			return &Progress{w: w, began: time.Now()}
		}
	}
	return nil
}

// Show sets the bar to the fraction done of a list of tasks.
func (p *Progress) Show(list string, done float64) {
	const steps, patience = 1000, 400 * time.Millisecond
	if p == nil || time.Since(p.began) < patience {
		return
	}
	if p.bar == nil || list != p.list {
		p.Clear()
		p.list, p.bar = list, progressbar.NewOptions(steps,
			progressbar.OptionSetWriter(p.w), progressbar.OptionSetDescription(list), progressbar.OptionThrottle(100*time.Millisecond),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(true), progressbar.OptionClearOnFinish())
	}
	_ = p.bar.Set(min(int(done*steps), steps-1)) // a bar that cannot be drawn stops nothing
}

// Clear removes the bar.
func (p *Progress) Clear() {
	if p != nil && p.bar != nil {
		_ = p.bar.Finish()
		p.bar = nil
	}
}

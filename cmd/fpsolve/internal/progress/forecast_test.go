package progress

import (
	"testing"
	"time"
)

func TestForecastTellsOnceOfALongRun(t *testing.T) {
	for seconds, want := range map[float64]string{600: "", 3000: "50 minutes", 18_000: "5 hours", 1e6: "12 days"} {
		told, start := "", time.Now()
		f := NewForecast(func(left string) { told += left })
		for i := 0; i < 20 && !f.told; i++ {
			f.updateAt(start.Add(time.Duration(i)*time.Second), float64(i)/seconds)
		}
		if told != want {
			t.Errorf("%v s: told %q, want %q", seconds, told, want)
		}
	}
}

package feature

import (
	"slices"
	"testing"
)

func TestAddKeepsTheShortestLengthAndEachBreakOnce(t *testing.T) {
	s := Set{Breaks: []float64{0.3, 2}, Scales: []Scale{{0, 4, 1}}}
	s.Add(Set{Breaks: []float64{1, 0.30000000000000004}, Scales: []Scale{{4, 5, 1.1}, {1, 2, 0.1}}})
	if !slices.Equal(s.Breaks, []float64{0.3, 1, 2}) || !slices.Equal(s.Scales, []Scale{{0, 1, 1}, {1, 2, 0.1}, {2, 5, 1}}) {
		t.Errorf("got %v", s)
	}
}

func TestJoinKeepsWhatAnyFinderLeftOut(t *testing.T) {
	got := Join(
		func(Box) Map { return Map{Crowded: true, Omitted: []Window{{1, 2}}} },
		func(Box) Map { return Map{MovingBreaks: true, T: Set{Breaks: []float64{1}}} })(Box{})
	if !got.Crowded || !got.MovingBreaks || len(got.Omitted) != 1 || len(got.T.Breaks) != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestKnotsLieBetweenBreaksAndAlongScales(t *testing.T) {
	got := Set{Breaks: []float64{0, 1}, Scales: []Scale{{2, 3, 0.5}, {4, 8, 0.001}}}.Knots(4)
	if !slices.Equal(got, []float64{0, 0.5, 1, 2, 2.5, 3, 4, 5, 6, 7, 8}) {
		t.Errorf("got %v", got)
	}
}

func TestNestedWindowsCloseInOnTheFocus(t *testing.T) {
	windows := Window{-1e6, 1e6}.Nested([2]float64{9, 11})
	for k, w := range windows[1:] {
		if !w.Holds(9) || !w.Holds(11) || w.Length() < windows[k].Length()/32 {
			t.Errorf("%v follows %v", w, windows[k])
		}
	}
	if last := windows[len(windows)-1]; last.Length() > 128 {
		t.Errorf("the last is %v", last)
	}
}

func TestWindowsTakeTheNarrowestFeaturesFirst(t *testing.T) {
	s := Set{Scales: []Scale{{0.1, 0.1001, 1e-4}, {0.3, 0.5, 0.1}, {0.7, 0.7000001, 1e-7}}}
	if got := s.Windows(Window{0, 1}, 8); len(got) != 2 || !got[0].Holds(0.7) || got[0].Length() > 1e-5 || !got[1].Holds(0.1) {
		t.Errorf("got %v", got)
	}
}

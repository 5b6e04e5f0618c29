package scene

// A Film shows passengers moving through a cabin. Its coordinates are pixels
// from the top left of one frame.
type Film struct {
	Title         string
	Width, Height float64
	Cabin         [4]float64 // left, top, right, bottom
	Seats         []XY       // centres
	SeatSize      float64
	RowsY         float64 // the height of the row numbers
	RowsX         []float64
	Radius        float64
	People        []Person
	Frames        []Frame
	Legend        []Key
	Note          string
}

// Description is the title.
func (f *Film) Description() string { return f.Title }

// A Person is a numbered disc.
type Person struct {
	Label       string
	Color, Text string // of the disc, and of its number when it is filled
}

// A Frame is one moment, with a pose for each person.
type Frame struct {
	Caption string
	Poses   []Pose
}

// A Pose is x, y and a state.
type Pose [3]float64

// The states of a Pose.
const (
	Hidden = iota
	Waiting
	Clearing
	Seated
)

package optimizers

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"errors"
	"fmt"
	"reflect"
)

// checkpointFormat changes whenever the state of any search does.
const checkpointFormat = "optimizers 1\n"

// ErrResume means that Settings.Resume cannot be used.
var ErrResume = errors.New("the checkpoint is damaged, or belongs to another problem, method, seed, budget or version")

// seal binds an encoded state to the search that it came from.
func seal(identity string, body []byte) []byte {
	sum := sha256.Sum256(append([]byte(checkpointFormat+identity), body...))
	return sum[:]
}

func checkpoint(identity string, shared *ledger, state search) []byte {
	var body bytes.Buffer
	encoder := gob.NewEncoder(&body)
	if err := errors.Join(encoder.Encode(shared), encoder.Encode(state)); err != nil {
		panic(err) // the states are plain data, so this is a fault in the package
	}
	return append(seal(identity, body.Bytes()), body.Bytes()...)
}

func restore(saved []byte, identity string, shared *ledger, state search) error {
	if len(saved) < sha256.Size || !bytes.Equal(saved[:sha256.Size], seal(identity, saved[sha256.Size:])) {
		return ErrResume
	}
	// gob leaves out zero fields, so it must decode into zero values. The source stays where
	// the evaluator's generator points to it.
	*shared = ledger{Source: shared.Source}
	reflect.ValueOf(state).Elem().SetZero()
	decoder := gob.NewDecoder(bytes.NewReader(saved[sha256.Size:]))
	if err := errors.Join(decoder.Decode(shared), decoder.Decode(state)); err != nil {
		return fmt.Errorf("%w: %v", ErrResume, err)
	}
	return nil
}

package slurm

import (
	"os/exec"
	"slices"
	"testing"
)

func TestSplitWords(t *testing.T) {
	got, err := splitWords(` --time=5  --comment="a 'b' $c" -p 'x y'`)
	if want := []string{"--time=5", "--comment=a 'b' $c", "-p", "x y"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := splitWords(`--comment="a`); err == nil {
		t.Error("an open quote passed")
	}
}

func TestShellQuoteSurvivesTheShell(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("no shell")
	}
	const text = "it's a \"run\" $HOME `date` %j \\ ;\n*"
	got, err := exec.Command("sh", "-c", "printf %s "+shellQuote(text)).Output()
	if err != nil || string(got) != text {
		t.Errorf("got %q, %v", got, err)
	}
}

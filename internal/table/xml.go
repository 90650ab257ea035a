package table

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
)

// element is a node of an XML document. Its methods accept nil, which stands for an absent one.
type element struct {
	name, text string
	line       int
	children   []*element
}

// parseXML returns the root. Entities that a document defines are never expanded.
func parseXML(file, text string) (*element, error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	open := []*element{{}}
	var chars []byte
	for {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		if err == io.EOF && len(open[0].children) > 0 {
			return open[0].children[0], nil
		}
		if err != nil {
			if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
				err = errors.New(syntax.Msg)
			}
			return nil, fault.At(file, line, "the XML is damaged: %v", err).Fix("Download the document again.")
		}
		parent := open[len(open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			if len(open) == 1 && token.Name.Local != "DataReport" {
				return nil, fault.At(file, line, "this is a <%s> document, not a table or ThermoML", excerpt(token.Name.Local)).Fix(saveAgain)
			}
			if len(open) > maxXMLDepth {
				return nil, fault.At(file, line, "the XML is nested deeper than the limit of %d levels", maxXMLDepth)
			}
			child := &element{name: token.Name.Local, line: line}
			parent.children, open, chars = append(parent.children, child), append(open, child), chars[:0]
		case xml.CharData:
			chars = append(chars, token...)
		case xml.EndElement:
			if open = open[:len(open)-1]; len(parent.children) == 0 {
				parent.text = strings.Join(strings.Fields(string(chars)), " ")
			}
		}
	}
}

// all returns the children that have a name.
func (e *element) all(name string) []*element {
	if e == nil {
		return nil
	}
	var found []*element
	for _, child := range e.children {
		if child.name == name {
			found = append(found, child)
		}
	}
	return found
}

// find returns the first descendant with the first of the names that any has.
func (e *element) find(names ...string) *element {
	if e == nil {
		return nil
	}
	for _, name := range names {
		for _, child := range e.children {
			if child.name == name {
				return child
			}
			if found := child.find(name); found != nil {
				return found
			}
		}
	}
	return nil
}

// value returns the text of what find returns, or "".
func (e *element) value(names ...string) string {
	if found := e.find(names...); found != nil {
		return found.text
	}
	return ""
}

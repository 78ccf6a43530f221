package plain

import (
	"reflect"
	"unsafe"
)

// Rebuild returns a copy of value with the sequence numbers and stamps that m now has. m must have been taken from
// value. The copy shares only what did not change, and an append to one of its slices never reaches another value.
func Rebuild[Interface comparable](m *Image, value Interface) Interface {
	r := rebuilder{Image: m}
	r.boxed(unsafe.Pointer(&value))
	return value
}

// rebuilder walks a value in the order in which its image was taken.
type rebuilder struct {
	*Image
	position int
}

func (r *rebuilder) boxed(at unsafe.Pointer) {
	r.position++
	box := (*interfaceWords)(at)
	if box.typ == nil {
		return
	}
	l := r.byTypeWord[box.typ]
	if !l.needsCopy() {
		r.position += len(l.fields)
		return
	}
	fresh := reflect.New(l.typ)
	fresh.Elem().Set(reflect.NewAt(l.typ, box.data).Elem())
	r.fields(l, fresh.UnsafePointer())
	box.data = fresh.UnsafePointer()
}

func (l *layout) needsCopy() bool {
	for i := range l.fields {
		if l.fields[i].kind > bits64 {
			return true
		}
	}
	return false
}

func (r *rebuilder) fields(l *layout, base unsafe.Pointer) {
	for i := range l.fields {
		f := &l.fields[i]
		at := unsafe.Add(base, f.offset)
		switch f.kind {
		case text:
			r.position += 1 + len(*(*string)(at))
		case slice:
			r.slice(f, at)
		case boxed:
			r.boxed(at)
		default:
			store(f.kind, at, r.Words[r.position])
			r.position++
		}
	}
}

func (r *rebuilder) slice(f *field, at unsafe.Pointer) {
	r.position++
	length := (*sliceWords)(at).len
	if length == 0 {
		*(*sliceWords)(at) = sliceWords{}
		return
	}
	original, fresh := reflect.NewAt(f.typ, at).Elem(), reflect.MakeSlice(f.typ, length, length)
	reflect.Copy(fresh, original)
	original.Set(fresh)
	for i := range length {
		r.fields(f.element, unsafe.Add(fresh.UnsafePointer(), uintptr(i)*f.element.typ.Size()))
	}
}

/* Python's numbers as the library's arrays. */
#ifndef MAKESPAN_PYTHON_COLUMN_H
#define MAKESPAN_PYTHON_COLUMN_H

#define Py_LIMITED_API 0x030b0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>

/* column() of _core.pyi. */
PyObject *make_column(PyObject *module, PyObject *arguments);

#endif

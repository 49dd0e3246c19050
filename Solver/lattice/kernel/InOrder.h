// Keeps the arithmetic of a source file in the order in which it is written. GCC would put off each
// sum until its total is wanted, and keep all the terms on the stack till then.
#pragma once

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("no-tree-ter", "no-tree-sink")
#endif

// libtaut simplifies vector maps without breaking them. Include this header; it gathers the rest.
//
//   taut_map  ->  taut_topology  ->  taut_lod  ->  taut_frame
//   features      shared chains      ranking       one view's lines
//
// Conventions, which hold unless a comment says otherwise:
// - A function that can fail returns a taut_status and, if `error` is not NULL, a message. After a
//   failure its output pointer is NULL and nothing needs freeing.
// - Start each options struct from its `_defaults` function, because later releases add members.
//   NULL options mean the defaults. Enums and the structs that the library fills may grow too.
// - An object borrows those it was built from, which must outlive it and stay unchanged.
// - Threads may share any object that they pass as const. `_free` functions accept NULL.
// - Text is UTF-8. The library never prints or exits, and changes nothing for the whole process
//   unless asked.
#ifndef TAUT_TAUT_H
#define TAUT_TAUT_H

#include "taut/base.h"
#include "taut/check.h"
#include "taut/contour.h"
#include "taut/crs.h"
#include "taut/file.h"
#include "taut/frame.h"
#include "taut/harmony.h"
#include "taut/inputs.h"
#include "taut/jobs.h"
#include "taut/lod.h"
#include "taut/map.h"
#include "taut/simplify.h"
#include "taut/stencil.h"
#include "taut/team.h"
#include "taut/terrain.h"
#include "taut/tiles.h"
#include "taut/view.h"

#endif

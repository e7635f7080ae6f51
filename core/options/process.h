// How both programs meet signals, and libraries that give up.
#ifndef TAUT_OPTIONS_PROCESS_H
#define TAUT_OPTIONS_PROCESS_H

// From now on, a signal that ends the program first removes what is half written. Going past a
// limit on file size, or writing to a closed pipe, is a failure to write like any other. A library
// that gives up for want of memory gets the usual message and exit code. Call it before starting
// threads; arguments_parse does.
void process_prepare(void);

// Names a folder to remove on such an end if it is empty; NULL for none. Borrows the name.
void process_remove_if_stopped(const char *folder);

// Says that the program is choosing its own exit code.
void process_finish(void);

#endif

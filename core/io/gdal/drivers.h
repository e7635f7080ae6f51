// Registers GDAL's drivers, and keeps GDAL off the network if taut_forbid_network asks for that.
#ifndef TAUT_IO_GDAL_DRIVERS_H
#define TAUT_IO_GDAL_DRIVERS_H

// Starts the message that GDAL's error handler gets for each refusal.
#define TAUT_OFFLINE_REFUSAL "it refers to the network"

// Slow the first time, so only for opening and creating files.
void taut_gdal_load_drivers(void);

#endif

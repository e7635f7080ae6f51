// No file leads to a connection, once that is asked for. Every address here is that of the test's
// own listener, and each file is first shown to reach it through plain GDAL. Works on files named
// "offline-...".
#include "base/text.h"
#include "io/gdal/session.h"
#include "options/process.h"
#include "support/maps.h"
#include "support/zips.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <ogr_api.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define LAYER(source)                                                                              \
    "<OGRVRTDataSource><OGRVRTLayer name='a'><SrcDataSource>" source                               \
    "</SrcDataSource><GeometryType>wkbPoint</GeometryType></OGRVRTLayer></OGRVRTDataSource>"
#define MOSAIC(source)                                                                             \
    "<VRTDataset rasterXSize='1' rasterYSize='1'><VRTRasterBand dataType='Float32' band='1'>"      \
    "<SimpleSource><SourceFilename>" source "</SourceFilename></SimpleSource></VRTRasterBand>"     \
    "</VRTDataset>"

// "%d" is the listener's port.
static const struct {
    const char *driver, *name, *text;
} FILES[] = {
    {"OGR_VRT", "offline-curl.vrt", LAYER("/vsicurl/http://127.0.0.1:%d/a.geojson")},
    {"OGR_VRT", "offline-options.vrt", LAYER("/vsicurl?url=http://127.0.0.1:%d/a.geojson")},
    {"OGR_VRT", "offline-stream.vrt", LAYER("/vsicurl_streaming/http://127.0.0.1:%d/a.geojson")},
    {"OGR_VRT", "offline-zip.vrt", LAYER("/vsizip/vsicurl/http://127.0.0.1:%d/a.zip/a.shp")},
    {"OGR_VRT", "offline-http.vrt", LAYER("http://127.0.0.1:%d/a.geojson")},
    {"PostgreSQL", "offline-postgres.vrt", LAYER("PG:host=127.0.0.1 port=%d dbname=a")},
    {"MySQL", "offline-mysql.vrt", LAYER("MYSQL:a,host=127.0.0.1,port=%d")},
    {"WFS", "offline-wfs.xml",
     "<OGRWFSDataSource><URL>http://127.0.0.1:%d/</URL></OGRWFSDataSource>"},
    {"GeoJSON", "offline-link.geojson",
     "{\"type\":\"FeatureCollection\",\"crs\":{\"type\":\"link\",\"properties\":"
     "{\"href\":\"http://127.0.0.1:%d/\"}},\"features\":[]}"},
    {"VRT", "offline-raster.vrt", MOSAIC("/vsicurl/http://127.0.0.1:%d/a.tif")},
    {"HTTP", "offline-fetch.vrt", MOSAIC("http://127.0.0.1:%d/a.tif")},
    {"netCDF", "offline-dap.vrt", MOSAIC("NETCDF:\"http://127.0.0.1:%d/a.nc\":z")},
    {"FITS", "offline-fits.vrt", MOSAIC("FITS:\"http://127.0.0.1:%d/a.fits\":1")},
    {"WMS", "offline-tiles.xml",
     "<GDAL_WMS><Service name='TMS'><ServerUrl>http://127.0.0.1:%d/${z}/${x}/${y}.png</ServerUrl>"
     "</Service><DataWindow><UpperLeftX>0</UpperLeftX><UpperLeftY>1</UpperLeftY><LowerRightX>1"
     "</LowerRightX><LowerRightY>0</LowerRightY><TileLevel>0</TileLevel><TileCountX>1</TileCountX>"
     "<TileCountY>1</TileCountY></DataWindow></GDAL_WMS>"},
};

static int listener, port;

static void put_file(const char *name, const char *format) {
    FILE *const file = fopen(name, "w");
    fprintf(file, format, port);
    fclose(file);
}

static int listen_on_loopback(void **state) {
    (void)state;
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    listener = socket(AF_INET, SOCK_STREAM, 0);
    if (bind(listener, (struct sockaddr *)&address, size) != 0 || listen(listener, 16) != 0 ||
        getsockname(listener, (struct sockaddr *)&address, &size) != 0)
        return 1;
    port = ntohs(address.sin_port);
    for (size_t i = 0; i < COUNT_OF(FILES); i++)
        put_file(FILES[i].name, FILES[i].text);
    unsetenv("http_proxy");
    return setenv("no_proxy", "*", true);
}

// The first cell, or NaN.
static double read_with_gdal(const char *name) {
    double cell = NAN;
    GDALDatasetH dataset = GDALOpenEx(name, GDAL_OF_RASTER | GDAL_OF_VECTOR, NULL, NULL, NULL);
    if (!dataset)
        return cell;
    if (GDALDatasetGetLayerCount(dataset))
        OGR_F_Destroy(OGR_L_GetNextFeature(GDALDatasetGetLayer(dataset, 0)));
    if (GDALGetRasterCount(dataset) && GDALRasterIO(GDALGetRasterBand(dataset, 1), GF_Read, 0, 0, 1,
                                                    1, &cell, 1, 1, GDT_Float64, 0, 0) != CE_None)
        cell = NAN;
    GDALClose(dataset);
    return cell;
}

static void use_plain_gdal(const char *name) {
    read_with_gdal(name);
}

static void use_library_and_then_gdal(const char *name) {
    taut_map *map;
    put_file("offline-host.kml",
             "<kml><Placemark><Point><coordinates>1,2</coordinates></Point></Placemark></kml>");
    if (taut_map_read("offline-host.kml", NULL, &map, NULL) == TAUT_OK)
        read_with_gdal(name);
}

static void forbid_late(const char *name) {
    taut_gdal_load_drivers();
    taut_forbid_network();
    read_with_gdal(name);
}

static void act_as_the_programs(const char *name) {
    taut_map *map;
    process_prepare();
    taut_map_read(name, NULL, &map, NULL);
    taut_gdal_load_drivers();
    read_with_gdal(name);
}

static char *own_path;

// The programs are built beside this one.
static void run_program(const char *program, const char *command, const char *name,
                        const char *output) {
    char path[4096];
    snprintf(path, sizeof path, "%.*s%s", (int)(taut_path_name(own_path) - own_path), own_path,
             program);
    dup2(open("offline-said.txt", O_WRONLY | O_CREAT | O_TRUNC, 0666), STDERR_FILENO);
    execl(path, program, command, name, output ? "-o" : NULL, output, NULL);
}

static void run_taut(const char *name) {
    run_program("taut", "info", name, NULL);
}

static void run_viewer(const char *name) {
    run_program("taut-view", "render", name, "offline-view.png");
}

// Reads the file in a process of its own.
static bool connects(const char *name, void (*read_file)(const char *name)) {
    int ended[2];
    assert_int_equal(pipe(ended), 0);
    const pid_t child = fork();
    if (!child) {
        CPLSetErrorHandler(CPLQuietErrorHandler);
        read_file(name);
        _exit(0);
    }
    close(ended[1]);
    struct pollfd events[] = {{.fd = listener, .events = POLLIN},
                              {.fd = ended[0], .events = POLLIN}};
    poll(events, COUNT_OF(events), -1);
    kill(child, SIGKILL);
    waitpid(child, NULL, 0);
    close(ended[0]);
    bool is_reached = false;
    for (; poll(events, 1, 0) > 0; is_reached = true)
        close(accept(listener, NULL, NULL));
    return is_reached;
}

TEST(no_file_that_makes_gdal_connect_makes_taut) {
    size_t reaching = 0, leaking = 0;
    GDALAllRegister();
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        if (GDALGetDriverByName(FILES[i].driver) && connects(FILES[i].name, use_plain_gdal))
            reaching++;
        else
            print_message("this GDAL does not connect for %s\n", FILES[i].name);
        if (connects(FILES[i].name, act_as_the_programs) && ++leaking)
            print_error("%s connects\n", FILES[i].name);
    }
    assert_int_equal(leaking, 0);
    assert_true(reaching > COUNT_OF(FILES) / 2);
}

TEST(a_host_keeps_its_network_until_it_forbids_it) {
    const char *const names[] = {"offline-curl.vrt", "offline-http.vrt", "offline-wfs.xml"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        require(connects(names[i], use_library_and_then_gdal), "%s does not connect", names[i]);
        require(!connects(names[i], forbid_late), "%s connects", names[i]);
    }
}

static void assert_program_refuses(void (*run)(const char *name)) {
    assert_false(connects("offline-curl.vrt", run));
    char *const said = (char *)content_of("offline-said.txt").items;
    require(strstr(said, "refers to the network"), "it says %s", said);
    free(said);
}

TEST(taut_stays_offline) {
    assert_program_refuses(run_taut);
}

TEST(the_viewer_stays_offline) {
    char path[4096];
    snprintf(path, sizeof path, "%.*staut-view", (int)(taut_path_name(own_path) - own_path),
             own_path);
    if (access(path, X_OK) != 0)
        skip();
    assert_program_refuses(run_viewer);
}

TEST(the_refusal_gives_its_reason) {
    taut_forbid_network();
    const char *const names[] = {"offline-curl.vrt", "offline-http.vrt", "offline-link.geojson"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        taut_map *map;
        assert_int_equal(taut_map_read(names[i], NULL, &map, &test_error), TAUT_ERROR_INPUT);
        assert_says("refers to the network");
        assert_says("127.0.0.1");
    }
}

TEST(local_sources_still_open) {
    taut_map *map;
    put_file("offline-a.geojson",
             "{\"type\":\"FeatureCollection\",\"name\":\"a\",\"features\":[{\"type\":\"Feature\","
             "\"geometry\":{\"type\":\"Point\",\"coordinates\":[1,2]}}]}");
    put_file("offline-local.vrt", LAYER("offline-a.geojson"));
    assert_ok(taut_map_read("offline-local.vrt", NULL, &map, &test_error));
    assert_string_equal(text_of(map), "P 1 2");
    taut_map_free(map);
    put_file("offline-a.asc", "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n42\n");
    put_file("offline-mosaic.vrt", MOSAIC("offline-a.asc"));
    assert_near(read_with_gdal("offline-mosaic.vrt"), 42, 0);
}

// As a web feature service saves it.
TEST(gml_is_read_without_its_remote_schema_and_nothing_is_left_beside_it) {
    taut_map *map;
    unlink("offline-wfs.gfs");
    put_file(
        "offline-wfs.gml",
        "<wfs:FeatureCollection xmlns:wfs='http://www.opengis.net/wfs' xmlns:a='urn:a' "
        "xmlns:gml='http://www.opengis.net/gml' "
        "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xsi:schemaLocation=\"urn:a "
        "http://127.0.0.1:%d/?SERVICE=WFS&amp;VERSION=1.0.0&amp;REQUEST=DescribeFeatureType"
        "&amp;TYPENAME=a:b\"><gml:featureMember><a:b><a:at><gml:Point><gml:coordinates>1,2"
        "</gml:coordinates></gml:Point></a:at></a:b></gml:featureMember></wfs:FeatureCollection>");
    assert_ok(taut_map_read("offline-wfs.gml", NULL, &map, &test_error));
    assert_string_equal(text_of(map), "P 1 2");
    assert_int_not_equal(access("offline-wfs.gfs", F_OK), 0);
    taut_map_free(map);
}

int main(int argc, char **argv) {
    (void)argc;
    own_path = argv[0];
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_file_that_makes_gdal_connect_makes_taut),
        cmocka_unit_test(a_host_keeps_its_network_until_it_forbids_it),
        cmocka_unit_test(taut_stays_offline),
        cmocka_unit_test(the_viewer_stays_offline),
        // Those above need this process's GDAL to be online still.
        cmocka_unit_test(the_refusal_gives_its_reason),
        cmocka_unit_test(local_sources_still_open),
        cmocka_unit_test(gml_is_read_without_its_remote_schema_and_nothing_is_left_beside_it),
    };
    return cmocka_run_group_tests(tests, listen_on_loopback, NULL);
}

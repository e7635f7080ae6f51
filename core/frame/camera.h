// A taut_view, worked out for quick use.
//
// Ground coordinates (u, v) are the map's, moved to the centre, turned, and scaled to the pixels
// there. A position's depth is 1 + slope * v, and it shows at (u, v * squash) / depth.
#ifndef TAUT_FRAME_CAMERA_H
#define TAUT_FRAME_CAMERA_H

#include "taut/box.h"
#include "taut/view.h"

typedef struct {
    taut_view view;
    taut_point across; // u = across . offset; v likewise, with `across` turned left.
    double slope, squash;
    double stretch; // At most this many pixels on screen for a ground unit at depth 1.
    // What counts as visible: v from near to far, and |u| up to half_width * depth.
    double near, far, half_width;
    taut_box bounds;      // Of that, on the map.
    double largest_pixel; // No piece has a larger pixel size.
} taut_camera;

static inline taut_point taut_camera_to_ground(const taut_camera *camera, taut_point position) {
    const double x = position.x - camera->view.centre.x, y = position.y - camera->view.centre.y;
    const taut_point across = camera->across;
    return (taut_point){across.x * x + across.y * y, across.x * y - across.y * x};
}

static inline taut_box taut_camera_ground_box(const taut_camera *camera, taut_box box) {
    const taut_point centre = taut_camera_to_ground(camera, taut_box_centre(box));
    const double x = (box.x1 - box.x0) / 2, y = (box.y1 - box.y0) / 2;
    const double a = fabs(camera->across.x), b = fabs(camera->across.y);
    const double u = a * x + b * y, v = a * y + b * x;
    return (taut_box){centre.x - u, centre.y - v, centre.x + u, centre.y + v};
}

static inline double taut_camera_depth(const taut_camera *camera, double v) {
    return 1 + camera->slope * v;
}

// For a position in front of the camera.
static inline taut_point taut_camera_ground_to_screen(const taut_camera *camera,
                                                      taut_point ground) {
    const double scale = 1 / taut_camera_depth(camera, ground.y);
    return (taut_point){camera->view.width / 2.0 + ground.x * scale,
                        camera->view.height / 2.0 - ground.y * camera->squash * scale};
}

bool taut_view_is_valid(const taut_view *view);

// The camera sees `margin` pixels beyond each side of the screen.
taut_camera taut_camera_of(const taut_view *view, double margin);

// True for any box that is partly visible, and for some that are just out of sight.
static inline bool taut_camera_sees(const taut_camera *camera, taut_box box) {
    if (!taut_box_overlaps(camera->bounds, box))
        return false;
    if (camera->view.tilt == 0 && camera->view.turn == 0)
        return true;
    const taut_box ground = taut_camera_ground_box(camera, box);
    const double u =
        camera->half_width * taut_camera_depth(camera, taut_min(ground.y1, camera->far));
    return taut_box_overlaps(ground, (taut_box){-u, camera->near, u, camera->far});
}

static inline taut_piece taut_camera_piece(const taut_camera *camera, taut_box box,
                                           taut_chain_id chain) {
    const taut_box ground = taut_camera_ground_box(camera, box);
    const double x = camera->view.width / 2.0, y = camera->view.height / 2.0;
    if (camera->slope == 0)
        return (taut_piece){box,
                            {x + ground.x0, y - ground.y1, x + ground.x1, y - ground.y0},
                            chain,
                            camera->view.pixel_size};
    const double near = taut_clamp(ground.y0, camera->near, camera->far),
                 far = taut_clamp(ground.y1, camera->near, camera->far);
    const double near_scale = 1 / taut_camera_depth(camera, near),
                 far_scale = 1 / taut_camera_depth(camera, far);
    const taut_box on_screen = {x + taut_min(ground.x0 * near_scale, ground.x0 * far_scale),
                                y - far * camera->squash * far_scale,
                                x + taut_max(ground.x1 * near_scale, ground.x1 * far_scale),
                                y - near * camera->squash * near_scale};
    return (taut_piece){box, on_screen, chain,
                        camera->view.pixel_size / (near_scale * camera->stretch)};
}

// False for a position behind the camera.
static inline bool taut_camera_project(const taut_camera *camera, taut_point position,
                                       taut_point *screen) {
    const taut_point ground = taut_camera_to_ground(camera, position);
    if (taut_camera_depth(camera, ground.y) <= 0)
        return false;
    *screen = taut_camera_ground_to_screen(camera, ground);
    return true;
}

#endif

#version 330 core
// Depth is the distance to the site, so the depth test lets the nearest site write its stencil value
// (Hoff et al., 1999). Depth 1 fails that test, which cuts the diagram off at the reach.

flat in vec4 segment;
flat in vec2 gauge;

uniform vec3 weights; // The square of any metric's distance is a sum of three terms.
uniform float reach;
uniform float margin; // By how much the site counts as nearer than it is.
uniform float depth_of_a_pixel;

void main() {
    vec2 offset = gl_FragCoord.xy - segment.xy;
    offset -= clamp(dot(offset, gauge), 0.0, 1.0) * segment.zw;
    vec2 squares = offset * offset;
    vec3 terms = vec3(squares.x + squares.y, abs(offset.x * offset.y), max(squares.x, squares.y));
    float away = sqrt(dot(terms, weights));
    gl_FragDepth = away < reach ? max(away - margin, 0.0) * depth_of_a_pixel : 1.0;
}

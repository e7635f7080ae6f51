// Names a feature among several layers.
#ifndef TAUT_VIEWER_MODEL_FEATURE_REF_H
#define TAUT_VIEWER_MODEL_FEATURE_REF_H

#include "taut/base.h"

// All zeros is no feature.
typedef struct {
    bool exists;
    uint32_t layer, feature;
} feature_ref;

static inline bool is_feature(feature_ref ref, uint32_t layer, uint32_t feature) {
    return ref.exists && ref.layer == layer && ref.feature == feature;
}

#endif

#ifndef FDIPA_EXPORT_H
#define FDIPA_EXPORT_H

/* Marks the public API. Everything else is hidden in a shared build. */
#if defined(__GNUC__)
#define FDIPA_API __attribute__((visibility("default")))
#else
#define FDIPA_API
#endif

#endif

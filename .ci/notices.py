"""notices.py ARCHIVE: fails unless the wheel or tool package has a licence for all that its .deps.json names."""

import json
import sys
import zipfile

# A sentence from the terms of each licence that we may pass on.
TERMS = ("Permission is hereby granted", "TERMS AND CONDITIONS FOR USE, REPRODUCTION, AND DISTRIBUTION")


def unlicensed(archive: zipfile.ZipFile) -> list[str]:
    [manifest] = [name for name in archive.namelist() if name.endswith("/RGtd.Cli.deps.json")]
    folder = manifest.removesuffix("RGtd.Cli.deps.json") + "licenses"
    libraries = json.loads(archive.read(manifest))["libraries"]
    names = [name for name, library in libraries.items() if library["type"] != "project"]
    bundled = [name.split("/")[0].removeprefix("runtimepack.") for name in names]
    assert "ParquetSharp" in bundled, "The manifest names no packages."

    def has_licence(package: str) -> bool:
        files = [name for name in archive.namelist() if name.lower().startswith(f"{folder}/{package}/licen".lower())]
        return any(terms.encode() in archive.read(file) for file in files for terms in TERMS)

    return [package for package in [*bundled, "Microsoft.NETCore.App.Host"] if not has_licence(package)]


if missing := unlicensed(zipfile.ZipFile(sys.argv[1])):
    sys.exit(f"{sys.argv[1]} has no licence for: {', '.join(missing)}")

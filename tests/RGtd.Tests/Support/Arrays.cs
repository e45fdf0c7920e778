namespace RGtd.Tests;

internal static class Arrays
{
    public static NumberArray Load(string path, int? expectedRows = null) =>
        Load(path, new TableRequest { ExpectedRows = expectedRows });

    public static NumberArray Load(string path, TableRequest request) =>
        ArrayFile.Load(path, InputFiles.OnDisk).Read(request);
}

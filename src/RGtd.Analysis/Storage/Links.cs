namespace RGtd.Storage;

/// <summary>Symbolic links.</summary>
internal static class Links
{
    /// <summary>The file that a path leads to in the end. It need not exist.</summary>
    public static FileInfo Follow(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null ? file : new(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}

namespace RGtd.Data;

internal enum FileKind
{
    Text,
    Json,
    Parquet,
    Npy,
    Npz,
    Hdf5,

    /// <summary>A folder whose files are the parts of one log.</summary>
    Folder,
}

/// <summary>Tells a file's format from its first bytes.</summary>
internal static class FileRecognizer
{
    public const int HeadLength = 4096;

    public static FileKind KindOf(InputFile file)
    {
        byte[] head = new byte[HeadLength];
        head = head[..file.Unpacking(() => file.Open().ReadAtLeast(head, HeadLength, throwOnEndOfStream: false))];
        FileKind kind = Encoding.Latin1.GetString(head) switch
        {
            "" => throw file.Error("the file is empty."),
            _ when ForeignFormats.Of(head) is { } refusal => throw file.Error(refusal),
            ['P', 'A', 'R', '1', ..] => FileKind.Parquet,
            ['P', 'K', '\x3' or '\x5', ..] => FileKind.Npz,
            ['\x93', 'N', 'U', 'M', ..] => FileKind.Npy,

            // A block of the user's own may come before the signature.
            var text when text.AsSpan().IndexOf("\u0089HDF\r\n\u001A\n") is 0 or 512 or 1024 or 2048 => FileKind.Hdf5,
            _ => TextKind(file),
        };
        return file.IsGzip && kind is not (FileKind.Text or FileKind.Json)
            ? throw file.Error("only text files are read through gzip. Unpack this one first.")
            : kind;
    }

    private static FileKind TextKind(InputFile file)
    {
        string start = file.Head;
        if (start.StartsWith("```", StringComparison.Ordinal) && start.Split('\n') is [_, ['{', ..], ..])
        {
            throw file.Error("the JSON stands in a Markdown code fence. Remove the lines with ```.");
        }

        bool isObjectOrComment = start is ['{', ..] or ['/', '/' or '*', ..];
        bool isListOfObjects = start is ['[', .. var rest] && rest.TrimStart() is ['{', ..];
        return isObjectOrComment || isListOfObjects ? FileKind.Json : FileKind.Text;
    }
}

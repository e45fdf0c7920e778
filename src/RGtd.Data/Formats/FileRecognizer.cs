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

    private static ReadOnlySpan<byte> Hdf5Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10];

    public static FileKind KindOf(InputFile file)
    {
        byte[] head = Head(file);
        if (head.Length == 0)
        {
            throw file.Error("the file is empty.");
        }

        if (ForeignFormats.Of(head) is { } refusal)
        {
            throw file.Error(refusal);
        }

        if (BinaryKind(head) is not { } kind)
        {
            return TextKind(file);
        }

        return file.IsGzip ? throw file.Error("only text files are read through gzip. Unpack this one first.") : kind;
    }

    private static byte[] Head(InputFile file)
    {
        byte[] head = new byte[HeadLength];
        return head[..file.Unpacking(() => file.Open().ReadAtLeast(head, head.Length, throwOnEndOfStream: false))];
    }

    private static FileKind? BinaryKind(byte[] head) => head switch
    {
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..] => FileKind.Parquet,
        [(byte)'P', (byte)'K', 3 or 5, ..] => FileKind.Npz,
        [0x93, (byte)'N', (byte)'U', (byte)'M', ..] => FileKind.Npy,

        // A block of the user's own may come before the signature.
        _ when head.AsSpan().IndexOf(Hdf5Signature) is 0 or 512 or 1024 or 2048 => FileKind.Hdf5,
        _ => null,
    };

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

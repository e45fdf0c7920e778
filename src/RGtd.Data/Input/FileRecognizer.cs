namespace RGtd.Data;

/// <summary>Tells a file's format from its first bytes.</summary>
internal static class FileRecognizer
{
    private const int HeadLength = 4096;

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
        using Stream stream = file.Open();
        byte[] head = new byte[HeadLength];
        int length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return head[..length];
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
        using TextReader text = TextInput.Open(file);
        string start = TextInput.ReadUpTo(text, HeadLength).TrimStart();
        if (start.Contains('\0', StringComparison.Ordinal))
        {
            throw file.Error(
                "this is neither text nor a format that RGtd reads "
                + "(CSV, JSON, JSON Lines, Parquet, HDF5, .npy, .npz, gzip).");
        }

        if (start.StartsWith("```", StringComparison.Ordinal) && start.Split('\n') is [_, ['{', ..], ..])
        {
            throw file.Error("the JSON stands in a Markdown code fence. Remove the lines with ```.");
        }

        bool isObjectOrComment = start is ['{', ..] or ['/', '/' or '*', ..];
        bool isListOfObjects = start is ['[', .. var rest] && rest.TrimStart() is ['{', ..];
        return isObjectOrComment || isListOfObjects ? FileKind.Json : FileKind.Text;
    }
}

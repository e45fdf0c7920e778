namespace RGtd.Data;

/// <summary>JSON as people and Python write it: with comments, trailing commas, NaN, and numbers in quotes.</summary>
internal static partial class JsonInput
{
    private static readonly JsonDocumentOptions Options = new()
    {
        AllowTrailingCommas = true,
        AllowDuplicateProperties = false,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = ReadLimits.Nesting,
    };

    public static JsonDocument Parse(string text, string source, long firstLine)
    {
        try
        {
            // Quoted, Python's NaN and Infinity get as far as the check that can name their place.
            bool Has(string word) => text.Contains(word, StringComparison.Ordinal);
            static string Quoted(Match found) => found.Value[0] == '"' ? found.Value : $"\"{found.Value}\"";
            string sound = Has("NaN") || Has("Infinity") ? StringOrWord().Replace(text, Quoted) : text;
            return JsonDocument.Parse(sound, Options);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            string why = error.Message.Split(" LineNumber:")[0];
            long line = firstLine + ((error as JsonException)?.LineNumber ?? 0);
            string fault = why.Contains("maximum configured depth", StringComparison.Ordinal)
                ? Invariant($"lists and objects pass the limit of {ReadLimits.Nesting} levels of nesting.")
                : $"this is not valid JSON, or is cut off. {why}";
            throw new InvalidDataException(Invariant($"{source}, line {line}: {fault}"), error);
        }
    }

    /// <summary>Parses a file that is one JSON value. Its size is measured before any of it is kept.</summary>
    public static JsonDocument ParseWhole(InputFile file, int mostBytes = ReadLimits.JsonBytes)
    {
        if (IsLonger(file, mostBytes))
        {
            string limit = Invariant($"{mostBytes >> 20} MiB");
            throw file.Error($"it passes the limit of {limit} for JSON. Put the large arrays in .npy files.");
        }

        string text = new TextInput(file).ReadUpTo(mostBytes);
        return Parse(text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'), file.Name, 1);
    }

    /// <summary>A string without its escapes, or any other value as it was written; empty for none.</summary>
    public static string Label(JsonElement value)
    {
        try
        {
            return value.ValueKind == JsonValueKind.String ? value.GetString()! : Text(value);
        }
        catch (InvalidOperationException)
        {
            // Half a surrogate pair has no text but its escape.
            return Text(value);
        }
    }

    /// <summary>A value as a number, with true as 1 and false as 0; NaN if it is anything else.</summary>
    public static double Number(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number ? value.GetDouble() : NumberFormat.Parse(Text(value));

    /// <summary>A value as it was written, less the quotes of a string; empty for none.</summary>
    public static string Text(JsonElement value) =>
        value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null ? "" : value.GetRawText().Trim('"');

    /// <summary>The length of a list; −1 for any other value.</summary>
    public static int Length(JsonElement value) => value.ValueKind == JsonValueKind.Array ? value.GetArrayLength() : -1;

    /// <summary>Why a value is no finite number.</summary>
    public static string Fault(JsonElement value) =>
        Text(value) is "" ? "the value is missing" : $"{TextInput.Quote(Text(value))} is not a finite number";

    private static bool IsLonger(InputFile file, int mostBytes)
    {
        if (!file.IsGzip)
        {
            return file.Length > mostBytes;
        }

        Stream content = file.Open();
        byte[] buffer = new byte[1 << 16];
        long length = 0;
        while (length <= mostBytes && file.Unpacking(() => content.Read(buffer)) is > 0 and var count)
        {
            length += count;
        }

        return length > mostBytes;
    }

    [GeneratedRegex(@"""(?>[^""\\]+|\\.)*""?|NaN|-?Infinity")]
    private static partial Regex StringOrWord();
}

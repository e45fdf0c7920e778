namespace RGtd.Data;

/// <summary>The objects of a JSON Lines file.</summary>
internal static class JsonLines
{
    /// <summary>Each object with the number of its line. It can be used until the next one is asked for.</summary>
    public static IEnumerable<(long Line, JsonElement Json)> Objects(InputFile file)
    {
        long lastObject = 0;
        foreach ((long line, string text) in Lines(file))
        {
            if (text.Length > ReadLimits.RowLength)
            {
                throw file.Error(Invariant($"line {line} passes the limit of {ReadLimits.RowLength:N0} characters."));
            }

            if (text is ['{', _, ..])
            {
                using JsonDocument document = JsonInput.Parse(text, file.Name, line);
                lastObject = line;
                yield return (line, document.RootElement);
            }
            else if (text is not ([] or ['/', '/', ..]))
            {
                throw file.Error(Invariant($"line {line} is not a JSON object. A log has one object on each line, ")
                    + "and no list around them; pandas writes that with lines=True.");
            }
            else if (line - lastObject > ReadLimits.EmptyRows)
            {
                throw file.Error(Invariant($"there are more than {ReadLimits.EmptyRows:N0} empty rows in a row."));
            }
        }
    }

    /// <summary>A value under its key, or the members of an object as <c>outer.inner</c>.</summary>
    public static IEnumerable<(string Key, JsonElement Value)> Members(JsonElement value, string key = "")
    {
        string Inner(JsonProperty member) => key.Length == 0 ? member.Name : $"{key}.{member.Name}";
        return value.ValueKind == JsonValueKind.Object
            ? value.EnumerateObject().SelectMany(member => Members(member.Value, Inner(member)))
            : [(key, value)];
    }

    private static IEnumerable<(long Line, string Text)> Lines(InputFile file)
    {
        var input = new TextInput(file);
        while (input.NextBlock(hasQuotes: false) is { } block)
        {
            using var lines = new StringReader(block.Text);
            for (long line = block.Line; lines.ReadLine() is { } text; line++)
            {
                yield return (line, text.Trim());
            }
        }
    }
}

using System.Text;
using System.Text.Json;

namespace RGtd.Data;

/// <summary>The objects of a JSON Lines file.</summary>
internal static class JsonLines
{
    /// <summary>Each object with the number of its line. It can be used until the next one is asked for.</summary>
    public static IEnumerable<(long Line, JsonElement Json)> Objects(InputFile file)
    {
        using TextReader reader = TextInput.Open(file);
        var buffer = new StringBuilder();
        long lastObject = 0;
        for (long line = 1; reader.Peek() >= 0; line++)
        {
            string text = ReadLine(reader, buffer) ?? throw file.Error(
                Invariant($"line {line} is longer than the limit of {ReadLimits.RowLength:N0} characters."));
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

    /// <summary>Adds a value under its key, or the members of an object as <c>outer.inner</c>.</summary>
    public static void AddMembers(List<(string Key, JsonElement Value)> members, string key, JsonElement value)
    {
        if (value.ValueKind != JsonValueKind.Object)
        {
            members.Add((key, value));
            return;
        }

        foreach (JsonProperty member in value.EnumerateObject())
        {
            AddMembers(members, key.Length == 0 ? member.Name : $"{key}.{member.Name}", member.Value);
        }
    }

    /// <summary>Adds the values of a list, with lists within it flattened.</summary>
    public static void AddItems(List<JsonElement> items, JsonElement value)
    {
        if (value.ValueKind != JsonValueKind.Array)
        {
            items.Add(value);
            return;
        }

        foreach (JsonElement item in value.EnumerateArray())
        {
            AddItems(items, item);
        }
    }

    /// <summary>A value as text, with the escapes of a string resolved; empty for none.</summary>
    public static string Text(JsonElement value)
    {
        try
        {
            return value.ValueKind == JsonValueKind.String ? value.GetString()! : JsonInput.Text(value);
        }
        catch (InvalidOperationException)
        {
            // Half a surrogate pair has no text but its escape.
            return JsonInput.Text(value);
        }
    }

    /// <summary>The next line without the space around it; null if it is too long.</summary>
    private static string? ReadLine(TextReader reader, StringBuilder buffer)
    {
        buffer.Clear();
        for (int letter = reader.Read(); letter is not (-1 or '\n'); letter = reader.Read())
        {
            if (letter == '\r' && reader.Peek() != '\n')
            {
                break;
            }

            if (buffer.Length == ReadLimits.RowLength)
            {
                return null;
            }

            buffer.Append((char)letter);
        }

        return buffer.ToString().Trim();
    }
}

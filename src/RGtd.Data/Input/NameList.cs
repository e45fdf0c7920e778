namespace RGtd.Data;

/// <summary>Lists of names in an option. A name in double quotes is a JSON string, and can hold anything.</summary>
internal static partial class NameList
{
    /// <summary>The names between commas.</summary>
    public static string[] Split(string list) => Array.ConvertAll(Items(list, ','), Unquoted);

    /// <summary>The same with their quotes still on, for items such as NAME=FILE that are split again.</summary>
    public static string[] Items(string list, char separator)
    {
        string masked = list.Contains('"') ? Quoted().Replace(list, name => new string('"', name.Length)) : list;
        List<string> items = [];
        foreach (Range item in masked.AsSpan().Split(separator))
        {
            items.Add(list[item].Trim());
        }

        return [.. items];
    }

    public static string Unquoted(string item)
    {
        try
        {
            using JsonDocument? json = item is ['"', .., '"'] ? JsonDocument.Parse(item) : null;
            return json?.RootElement.GetString() ?? item;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return item;
        }
    }

    /// <summary>The inverse of <see cref="Split"/>.</summary>
    public static string Join(IEnumerable<string> names)
    {
        static bool IsPlain(string name) =>
            name.Length > 0 && name == name.Trim() && !name.Any(each => each is ',' or '"' || char.IsControl(each));
        static string InQuotes(string name) => $"\"{JsonEncodedText.Encode(name, Storage.JsonMap.Encoder)}\"";
        return string.Join(',', names.Select(name => IsPlain(name) ? name : InQuotes(name)));
    }

    // A quote within a name, such as an inch mark, opens nothing.
    [GeneratedRegex("""(?<=(^|[,=])\s*)"(?>[^"\\]+|\\.)*"(?=\s*($|[,=]))""")]
    private static partial Regex Quoted();
}

namespace RGtd.Data;

/// <summary>Reads nested JSON lists of equal lengths as an array.</summary>
internal sealed class NestedLists
{
    private readonly string _source;
    private readonly Func<int, string?, bool> _isIgnored;
    private readonly List<double> _values = [];
    private readonly int[] _shape;
    private readonly int[] _at;

    private NestedLists(JsonElement lists, string source, TableRequest request)
    {
        List<int> shape = [];
        JsonElement level = lists;
        while (level.ValueKind == JsonValueKind.Array)
        {
            shape.Add(level.GetArrayLength());
            level = level.EnumerateArray().FirstOrDefault();
        }

        _source = source;
        _isIgnored = request.IsIgnored;
        _shape = [.. shape];
        _at = new int[shape.Count];
    }

    /// <param name="lists">The outermost list.</param>
    /// <param name="source">The file and the key, for messages.</param>
    /// <param name="request">Says which rows may hold anything in place of numbers.</param>
    public static NumberArray Read(JsonElement lists, string source, TableRequest request)
    {
        var reader = new NestedLists(lists, source, request);
        reader.Flatten(lists, 0);
        return new(source, reader._shape, [.. reader._values]);
    }

    private void Flatten(JsonElement element, int depth)
    {
        if (depth == _shape.Length)
        {
            double number = JsonInput.Number(element);
            if (!double.IsFinite(number) && !(depth > 0 && _isIgnored(_at[0], null)))
            {
                throw new InvalidDataException(
                    $"{Place(depth)}: {JsonInput.Fault(element)}.");
            }

            _values.Add(number);
            return;
        }

        if (element.ValueKind != JsonValueKind.Array || element.GetArrayLength() != _shape[depth])
        {
            throw new InvalidDataException(
                Invariant($"{Place(depth)} must be a list of {_shape[depth]} values, as the first is."));
        }

        foreach ((int index, JsonElement item) in element.EnumerateArray().Index())
        {
            _at[depth] = index;
            Flatten(item, depth + 1);
        }
    }

    private string Place(int depth) => _source + string.Concat(_at.Take(depth).Select(i => Invariant($"[{i}]")));
}

namespace RGtd.Data;

/// <summary>Reads nested JSON lists of equal lengths as an array.</summary>
internal static class NestedLists
{
    /// <param name="lists">The outermost list.</param>
    /// <param name="source">The file and the key, for messages.</param>
    /// <param name="request">Says which rows may hold anything in place of numbers.</param>
    public static NumberArray Read(JsonElement lists, string source, TableRequest request)
    {
        List<int> shape = [];
        string Place(int item, int depth) =>
            depth == 0 ? source : Invariant($"{Place(item / shape[depth - 1], depth - 1)}[{item % shape[depth - 1]}]");

        IEnumerable<JsonElement> items = [lists];
        while (JsonInput.Length(items.FirstOrDefault()) is >= 0 and var length)
        {
            int fitting = items.TakeWhile(item => JsonInput.Length(item) == length).Count();
            if (items.Skip(fitting).Any())
            {
                string fault = Invariant($"must be a list of {length} values, as the first is");
                throw new InvalidDataException($"{Place(fitting, shape.Count)} {fault}.");
            }

            shape.Add(length);
            items = items.SelectMany(list => list.EnumerateArray());
        }

        int width = shape.Skip(1).Aggregate(1, (values, length) => values * length);
        bool IsIgnored(int place) => shape.Count > 0 && request.IsIgnored(place / width, null);
        double ValueOf(JsonElement item, int place) => JsonInput.Number(item) switch
        {
            var number when double.IsFinite(number) || IsIgnored(place) => number,
            _ => throw new InvalidDataException($"{Place(place, shape.Count)}: {JsonInput.Fault(item)}."),
        };
        return new(source, [.. shape], [.. items.Select(ValueOf)]);
    }
}

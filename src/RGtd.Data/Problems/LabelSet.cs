namespace RGtd.Data;

/// <summary>
/// The states or the actions that a file mentions, each with an id in the order of its first mention.
/// </summary>
/// <param name="noun">"state" or "action".</param>
/// <param name="limit">The most that there may be.</param>
internal sealed class LabelSet(string noun, int limit)
{
    // Larger whole numbers may differ in digits that a double drops.
    private const double LargestExact = 1e15;

    private readonly Dictionary<double, int> _byNumber = [];
    private readonly Dictionary<string, int> _byName = [];
    private readonly List<(string Text, double Number)> _labels = [];

    public int Count => _labels.Count;

    /// <summary>How many there are if each label is its own number from 0; null if the labels cannot be that.</summary>
    public int? Span =>
        _labels.All(label => IsIndex(label.Number)) ? 1 + (int)_labels.Max(label => label.Number) : null;

    /// <summary>What is equal for two spellings of one label, such as 3 and 3.0.</summary>
    public static string KeyOf(string label) =>
        Cell.NumberOf(label) is var number && IsExact(number) ? Invariant($"{number}") : label;

    public int Add(string label) => Add(label, Cell.NumberOf(label));

    /// <exception cref="ArgumentException">There are too many.</exception>
    public int Add(ReadOnlySpan<char> label, double number)
    {
        if (IsExact(number))
        {
            return _byNumber.TryGetValue(number, out int known) ? known : _byNumber[number] = Append(label, number);
        }

        var names = _byName.GetAlternateLookup<ReadOnlySpan<char>>();
        return names.TryGetValue(label, out int named) ? named : names[label] = Append(label, number);
    }

    /// <summary>Gives each label its own number, which needs a <see cref="Span"/>.</summary>
    public (Numbering Numbering, int[] NumberOfId) AsWritten() =>
        (new(Span!.Value), [.. _labels.Select(label => (int)label.Number)]);

    /// <summary>
    /// Numbers the labels in sorted order: by value if all are numbers, and else by their characters.
    /// </summary>
    public (Numbering Numbering, int[] NumberOfId) Sorted()
    {
        bool areNumbers = _labels.All(label => double.IsFinite(label.Number));
        int[] order =
        [
            .. Enumerable.Range(0, Count)
                .OrderBy(id => areNumbers ? _labels[id].Number : 0)
                .ThenBy(id => _labels[id].Text, StringComparer.Ordinal),
        ];
        int[] numberOfId = new int[Count];
        foreach ((int number, int id) in order.Index())
        {
            numberOfId[id] = number;
        }

        return (new([.. order.Select(id => _labels[id].Text)]), numberOfId);
    }

    private static bool IsExact(double number) => Math.Abs(number) < LargestExact;

    private bool IsIndex(double number) => number >= 0 && number < limit && double.IsInteger(number);

    private int Append(ReadOnlySpan<char> label, double number)
    {
        if (Count == limit)
        {
            throw new ArgumentException(Invariant($"there are more than {limit:N0} {noun}s."));
        }

        bool isNumeral = IsExact(number) && double.IsNaN(CellParser.Flag(label));
        _labels.Add((isNumeral ? Invariant($"{number}") : label.ToString(), number));
        return Count - 1;
    }
}

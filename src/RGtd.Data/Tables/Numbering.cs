namespace RGtd.Data;

/// <summary>The places from 0 that some states, actions or words have, and what files call them.</summary>
internal sealed class Numbering
{
    // Larger whole numbers may differ in digits that a double drops.
    private const double LargestExact = 1e15;

    private readonly int _first;
    private readonly Dictionary<string, int> _places = [];

    // The same without regard to case or trailing zeros, with −1 where that makes two labels one.
    private readonly Dictionary<string, int> _loosePlaces = [];

    /// <summary>For things that files call by whole numbers, which count up from the first.</summary>
    public Numbering(int count, int first = 0)
    {
        Count = count;
        _first = first;
    }

    public Numbering(IReadOnlyList<string> labels)
        : this(labels.Count)
    {
        Labels = labels;
        foreach ((int place, string label) in labels.Index())
        {
            _places.TryAdd(KeyOf(label), place);
            _loosePlaces[LooseKeyOf(label)] = _loosePlaces.ContainsKey(LooseKeyOf(label)) ? -1 : place;
        }
    }

    public int Count { get; }

    /// <summary>The labels in order; null for numbers that count up.</summary>
    public IReadOnlyList<string>? Labels { get; }

    public bool HasNames => Labels?.Any(IsName) == true;

    public static bool IsName(string label) => double.IsNaN(NumberFormat.Parse(label));

    /// <summary>What is equal for two spellings of one label, such as 3 and 3.0. 1.1 and 1.10 are two, as are 7 and 007.</summary>
    public static string KeyOf(string label)
    {
        double number = NumberFormat.Parse(label);
        bool isWhole = double.IsInteger(number) && Math.Abs(number) < LargestExact && label is not ['0', >= '0' and <= '9', ..];
        return isWhole ? Invariant($"{(long)number}") : Names.Decomposed(label);
    }

    /// <summary>Numbers some labels by their values if all have one, and else by their characters.</summary>
    public static Numbering Sorted(IEnumerable<string> labels)
    {
        string[] sorted = [.. labels.DistinctBy(KeyOf).Order(StringComparer.Ordinal)];
        return new(sorted.Any(IsName) ? sorted : [.. sorted.OrderBy(NumberFormat.Parse)]);
    }

    /// <summary>The place of a label, or −1.</summary>
    public int Find(string label) => Labels is null ? Counted(NumberFormat.Parse(label))
        : _places.TryGetValue(KeyOf(label), out int place) ? place
        : _loosePlaces.GetValueOrDefault(LooseKeyOf(label), -1);

    /// <summary>The place of each cell, or −1.</summary>
    public LargeArray<int> PlacesOf(Series column)
    {
        if (Labels is null)
        {
            return column.Memory.Array(column.Length, row => Counted(column[row]));
        }

        int[] places = Array.ConvertAll(column.Labels, Find);
        return column.Memory.Array(column.Length, row => places[column.Groups.Codes[row]]);
    }

    public string LabelOf(int place) => Labels?[place] ?? Invariant($"{place + _first}");

    /// <summary>One of them as a message names it.</summary>
    public string Show(int place) => Labels is null ? LabelOf(place) : TextInput.Quote(Labels[place]);

    /// <summary>The first few of several, as a message names them.</summary>
    public string Show(IReadOnlyCollection<int> places)
    {
        const int Shown = 5;
        string rest = places.Count > Shown ? Invariant($" and {places.Count - Shown:N0} more") : "";
        return string.Join(", ", places.Order().Take(Shown).Select(Show)) + rest;
    }

    public string ShowAll() => Show([.. Enumerable.Range(0, Count)]);

    private static string LooseKeyOf(string label) => NumberFormat.Parse(label) is > -LargestExact and < LargestExact and var number
        ? Invariant($"{number + 0.0}")
        : Names.Decomposed(label).ToUpperInvariant();

    private int Counted(double number) => number - _first is >= 0 and var place && place < Count && place == (int)place ? (int)place : -1;
}

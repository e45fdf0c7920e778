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
            string looseKey = LooseKeyOf(label);
            _places.TryAdd(KeyOf(label), place);
            _loosePlaces[looseKey] = _loosePlaces.ContainsKey(looseKey) ? -1 : place;
        }
    }

    public int Count { get; }

    /// <summary>The labels in order; null for numbers that count up.</summary>
    public IReadOnlyList<string>? Labels { get; }

    public bool HasNames => Labels?.Any(IsName) == true;

    public static bool IsName(string label) => double.IsNaN(NumberFormat.Parse(label));

    /// <summary>What is equal for two spellings of one label, as 3 and 3.0 are. 7 and 007 are two labels.</summary>
    public static string KeyOf(string label)
    {
        double number = NumberFormat.Parse(label);
        bool isPadded = label is ['0', >= '0' and <= '9', ..];
        bool isWhole = double.IsInteger(number) && Math.Abs(number) < LargestExact && !isPadded;
        return isWhole ? Invariant($"{(long)number}") : Names.Decomposed(label);
    }

    /// <summary>Numbers some labels by their values if all have one, and else by their characters.</summary>
    public static Numbering Sorted(IEnumerable<string> labels)
    {
        string[] sorted = [.. labels.DistinctBy(KeyOf).Order(StringComparer.Ordinal)];
        return new(sorted.Any(IsName) ? sorted : [.. sorted.OrderBy(NumberFormat.Parse)]);
    }

    /// <summary>The place of a label, or −1.</summary>
    public int Find(string label)
    {
        if (Labels is null)
        {
            return Counted(NumberFormat.Parse(label));
        }

        bool isExact = _places.TryGetValue(KeyOf(label), out int place);
        return isExact ? place : _loosePlaces.GetValueOrDefault(LooseKeyOf(label), -1);
    }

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

    private static string LooseKeyOf(string label)
    {
        // Adding 0 makes one number of 0 and −0.
        double number = NumberFormat.Parse(label) + 0.0;
        return Math.Abs(number) < LargestExact ? Invariant($"{number}") : Names.Decomposed(label).ToUpperInvariant();
    }

    [MethodImpl(Hot.PerRow)]
    private int Counted(double number)
    {
        double place = number - _first;
        return place >= 0 && place < Count && double.IsInteger(place) ? (int)place : -1;
    }
}

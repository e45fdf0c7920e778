namespace RGtd.Data;

/// <summary>The states or the actions that a file mentions, with ids in the order of their first mention.</summary>
/// <param name="noun">"state" or "action".</param>
/// <param name="limit">The most that there may be.</param>
internal sealed class LabelSet(string noun, int limit)
{
    private readonly Dictionary<string, int> _ids = [];
    private readonly List<string> _labels = [];

    public int Count => _labels.Count;

    /// <exception cref="ArgumentException">There are too many.</exception>
    public int Add(string label)
    {
        string key = Numbering.KeyOf(label);
        if (_ids.TryAdd(key, Count))
        {
            bool isNumeral = !Numbering.IsName(label) && double.IsNaN(NumberFormat.Flag(label));
            _labels.Add(isNumeral ? key : label);
        }

        return Count <= limit
            ? _ids[key]
            : throw new ArgumentException(Invariant($"there are more than {limit:N0} {noun}s."));
    }

    /// <summary>Each label keeps its own number if it can. Otherwise they are numbered in sorted order.</summary>
    /// <param name="allowsGaps">Whether the tables fit the numbers as written, given how many that makes.</param>
    public (Numbering Numbering, int[] NumberOfId) Number(Func<int, bool> allowsGaps)
    {
        int[] own = [.. _labels.Select(new Numbering(limit).Find)];
        int span = own.Max() + 1;
        bool keepsOwn = !own.Contains(-1) && own.Distinct().Count() == Count && (span == Count || allowsGaps(span));
        Numbering numbering = keepsOwn ? new(span) : Numbering.Sorted(_labels);
        return (numbering, [.. _labels.Select(numbering.Find)]);
    }
}

namespace RGtd.Data;

/// <summary>What a cell that is kept as text stands for.</summary>
internal enum LabelKind : byte
{
    /// <summary>A number, such as 007, True or 1,234.5, or one that cannot be read, such as #DIV/0!.</summary>
    Number,

    /// <summary>A word such as NA.</summary>
    Missing,

    Word,
}

/// <summary>The texts of one column: its cells that are no plain numbers. Each has a number, from 0.</summary>
internal sealed class LabelStore(ColumnMemory memory)
{
    // A column with more different texts is of ids or dates. Its further texts are stored each time that they come.
    private const int MostShared = 1 << 15;
    private const int LongestShared = 100;
    private const int LongestPage = 1 << 20;

    private readonly Dictionary<string, int> _shared = [];
    private readonly List<LargeArray<char>> _pages = [];
    private readonly LargeList<Place> _places = new(memory);
    private int _used;

    public int Count => _places.Count;

    /// <summary>The numbers of all texts.</summary>
    public IEnumerable<int> All => Enumerable.Range(0, Count);

    /// <summary>It is settled once all cells of the file have been seen.</summary>
    public NumberFormat Format { get; set; } = NumberFormat.Plain;

    /// <summary>Each text's number, or NaN.</summary>
    public LargeArray<double> Numbers => field ??= memory.Array(Count, label => Format.Read(Text(label)));

    public LargeArray<LabelKind> Kinds => field ??= memory.Array(Count, label => KindOf(Text(label)));

    /// <summary>For each text, a hash that is equal for the same letters, however accents are spelled.</summary>
    public LargeArray<ulong> Keys => field ??= memory.Array(Count, label => KeyOf(Text(label)));

    public ReadOnlySpan<char> this[int label] =>
        _pages[_places[label].Page].Span.Slice(_places[label].Start, _places[label].Length);

    public string Text(int label) => this[label].ToString();

    public int Add(ReadOnlySpan<char> text)
    {
        var shared = _shared.GetAlternateLookup<ReadOnlySpan<char>>();
        if (shared.TryGetValue(text, out int known))
        {
            return known;
        }

        if (_pages.Count == 0 || _used + text.Length > _pages[^1].Length)
        {
            _pages.Add(memory.Array<char>(Math.Max(text.Length, Math.Clamp(4 * _used, 64, LongestPage))));
            _used = 0;
        }

        text.CopyTo(_pages[^1].Span[_used..]);
        _places.Add(new(_pages.Count - 1, _used, text.Length));
        _used += text.Length;
        if (_shared.Count < MostShared && text.Length <= LongestShared)
        {
            shared[text] = Count - 1;
        }

        return Count - 1;
    }

    private static LabelKind KindOf(string text) => text switch
    {
        _ when NumberFormat.SaysMissing(text) => LabelKind.Missing,
        _ when NumberFormat.LooksNumeric(text) || ListFields.IsMisfit(text) => LabelKind.Number,
        _ => LabelKind.Word,
    };

    private static ulong KeyOf(string text)
    {
        string spelled = double.IsNaN(NumberFormat.Flag(text)) ? Names.Decomposed(text) : text.ToUpperInvariant();
        return Tally.KeyOf(spelled.AsSpan());
    }

    private readonly record struct Place(int Page, int Start, int Length);
}

namespace RGtd.Data;

/// <summary>Finds how long the lists of a column are, although anything may stand for a terminal state.</summary>
internal sealed class ListLengths
{
    /// <summary>How many rows are looked at before the columns are named.</summary>
    public const int RowsToSurvey = 1000;

    private readonly Dictionary<int, int> _counts = [];

    /// <summary>The commonest length; 0 if no list was seen. One value wins only if no list is longer.</summary>
    public int Usual => _counts.Keys.OrderBy(length => (length > 1, _counts[length], length)).LastOrDefault();

    public void Add(int length) => _counts[length] = _counts.GetValueOrDefault(length) + 1;
}

namespace RGtd.Data;

/// <summary>
/// Cells that hold a list, as pandas writes one: <c>[0.1, 0.2]</c>, <c>[0.1 0.2]</c> or <c>(1, 2)</c>.
/// </summary>
internal static class ListCells
{
    // Any row may hold a placeholder for a terminal state, so no single row tells what a column holds.
    private const int UsualRows = 32;
    private const int MostRows = 2000;
    private const int MostCells = 1 << 18;

    /// <summary>The items; none if the cell is no list.</summary>
    public static string[] Split(ReadOnlySpan<char> cell)
    {
        ReadOnlySpan<char> text = CellParser.Trim(cell);
        return text is ['[' or '(', .. var inside, ']' or ')'] && (text[0] == '[' || inside.Contains(','))
            ? inside.ToString().Split([',', ' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries)
            : [];
    }

    /// <summary>For each column, the length of its lists in the first rows, or 0 if it holds none.</summary>
    public static int[] Lengths(InputFile file, int width, int headerRows)
    {
        Tally[] tallies = [.. Enumerable.Range(0, width).Select(_ => new Tally())];
        using var lines = new CsvLines(file);
        int mostRows = Math.Clamp(MostCells / Math.Max(1, width), 2, MostRows);
        for (int row = -headerRows; row < mostRows && TryMoveNext(lines); row++)
        {
            for (int cell = 0; row >= 0 && cell < Math.Min(width, lines.Count); cell++)
            {
                tallies[cell].Add(lines[cell]);
            }

            if (row >= UsualRows && tallies.All(tally => tally.IsSettled))
            {
                break;
            }
        }

        // A placeholder may be the most common list in its column, but next_obs is as long as obs.
        HashSet<int> undisputed = [.. tallies.Where(tally => tally.IsUndisputed).Select(tally => tally.Length([]))];
        return Array.ConvertAll(tallies, tally => tally.Length(undisputed));
    }

    // A bad row is reported when its turn comes, after any fault above it.
    private static bool TryMoveNext(CsvLines lines)
    {
        try
        {
            return lines.MoveNext();
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    private sealed class Tally
    {
        private Dictionary<int, int>? _rowsByLength;
        private string? _firstScalar;
        private bool _scalarsVary;

        /// <summary>Whether the column has shown more than one and the same placeholder.</summary>
        public bool IsSettled => _scalarsVary || _rowsByLength is not null;

        public bool IsUndisputed => _rowsByLength?.Count == 1;

        public void Add(ReadOnlySpan<char> cell)
        {
            string[] items = Split(cell);
            if (items.Length == 0)
            {
                _firstScalar ??= cell.ToString();
                _scalarsVary |= !cell.SequenceEqual(_firstScalar);
            }
            else if (!_scalarsVary || _rowsByLength is not null)
            {
                _rowsByLength ??= [];
                _rowsByLength[items.Length] = _rowsByLength.GetValueOrDefault(items.Length) + 1;
            }
        }

        public int Length(HashSet<int> preferred) =>
            _rowsByLength?.MaxBy(pair => (preferred.Contains(pair.Key), pair.Value, pair.Key)).Key ?? 0;
    }
}

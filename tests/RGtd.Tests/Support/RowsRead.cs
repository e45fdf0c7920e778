namespace RGtd.Tests;

/// <summary>What a file gives as rows, before any column has a role. A bar divides the cells of a row.</summary>
internal sealed record RowsRead(string[] Rows, int[] Sequences, string Notes, string Warnings)
{
    private static readonly string[] Known =
    [
        "obs", "next_obs", "new_obs", "observations", "next_observations", "reward", "rewards", "rho", "done", "dones",
        "terminated", "episode", "eps_id",
    ];

    public static RowsRead Of(string path, params string[] columns)
    {
        using InputFile file = InputFiles.OnDisk.Open(path);
        Table table = new TableReader(Known.Contains, ColumnMemory.Heap).Read(file);
        Series Named(string name) => Array.Find(table.Columns, column => column.Name == name)
            ?? throw new AssertFailedException(
                $"The columns are: {string.Join(", ", table.Columns.Select(each => each.Name))}");
        Series[] chosen = Array.ConvertAll(columns, Named);
        IEnumerable<int> rows = Enumerable.Range(0, table.Rows);
        return new(
            [.. rows.Select(row => string.Join('|', chosen.Select(column => column.Text(row))))],
            [.. rows.Select(row => (int)(table.Environment?[row] ?? 0))],
            string.Join("; ", table.Notes),
            string.Join("; ", table.Doubts));
    }

    public RowsRead Are(params string[] expected)
    {
        Assert.AreEqual(string.Join('\n', expected), string.Join('\n', Rows));
        return this;
    }
}

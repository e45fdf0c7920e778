namespace RGtd.Analysis;

/// <summary>A function of rows and actions, as the behavior and the candidates meet it.</summary>
/// <param name="Taken">For each row, its value at the logged action.</param>
/// <param name="Means">For each candidate and row, its mean over the candidate's actions.</param>
internal sealed record ByPolicy(double[] Taken, double[][] Means)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ByPolicy Of(DecisionTable table, Func<int, int, double> function)
    {
        int rows = table.Rows.Length;
        var found = new ByPolicy(new double[rows], Array.ConvertAll(table.Candidates, _ => new double[rows]));

        // An action is looked up once in a row, and only if some policy takes it.
        var values = new double[table.Actions.Length];
        var knownUpTo = new int[table.Actions.Length];

        [MethodImpl(Hot.PerRow)]
        double ValueOf(int row, int action)
        {
            values[action] = knownUpTo[action] > row ? values[action] : function(row, action);
            knownUpTo[action] = row + 1;
            return values[action];
        }

        for (int row = 0; row < rows; row++)
        {
            found.Taken[row] = table.Rows[row].Action < 0 ? 0 : ValueOf(row, table.Rows[row].Action);
            for (int candidate = 0; candidate < found.Means.Length; candidate++)
            {
                ReadOnlySpan<double> chances = table.Candidates[candidate].At(row);
                for (int action = 0; action < chances.Length; action++)
                {
                    found.Means[candidate][row] += chances[action] > 0 ? chances[action] * ValueOf(row, action) : 0;
                }
            }
        }

        return found;
    }
}

namespace RGtd.Simulation;

/// <summary>Sutton and Barto's example 6.6. Cells are numbered row by row from the top left, as in Gymnasium.</summary>
internal static class Cliff
{
    public const string Name = "cliff";
    public const int TimeLimit = 1000;

    private const int Rows = 4;
    private const int Columns = 12;
    private const int Start = (Rows - 1) * Columns;
    private const int Goal = (Rows * Columns) - 1;

    // Up, right, down and left.
    private static readonly (int Down, int Right)[] Moves = [(-1, 0), (0, 1), (1, 0), (0, -1)];

    public static ProblemDefinition Create() => new()
    {
        Discount = 1,
        Edges = Enumerable.Range(0, Goal).SelectMany(cell => Moves.Select((_, action) => Move(cell, action))),
        Start = SmallProblems.OneHot(Rows * Columns, Start),
        Terminal = [Goal],
    };

    private static Edge Move(int cell, int action)
    {
        int row = Math.Clamp((cell / Columns) + Moves[action].Down, 0, Rows - 1);
        int column = Math.Clamp((cell % Columns) + Moves[action].Right, 0, Columns - 1);
        int next = (row * Columns) + column;
        return next is > Start and < Goal ? new(cell, action, Start, 1, -100) : new(cell, action, next, 1, -1);
    }
}

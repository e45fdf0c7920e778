namespace RGtd.Data;

/// <summary>The rows of a format whose values have types.</summary>
internal abstract class CellRows(InputFile file) : RowReader(file)
{
    public sealed override double Number(int column) => At(column).Number;

    public override string Text(int column) => At(column).Text;

    public sealed override ulong? Label(int column) => At(column).Label;

    /// <summary>A cell of the present row, in a column that was selected.</summary>
    protected abstract Cell At(int column);
}

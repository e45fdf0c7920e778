namespace RGtd.Data;

/// <summary>Reads an array along its first axis, with little of it in memory.</summary>
internal abstract class ArrayCursor : IDisposable
{
    /// <summary>Moves to a row. Going forward is cheap.</summary>
    public abstract void MoveTo(long row);

    /// <summary>A value of the present row, counted with the last axis fastest.</summary>
    public abstract Cell Item(int item);

    /// <summary>Makes the checks that must wait until the last row was read.</summary>
    public virtual void Verify()
    {
    }

    public virtual void Dispose()
    {
    }
}

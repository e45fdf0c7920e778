namespace RGtd.Data;

/// <summary>Text in aligned columns, with one space between cells and none at the start of a line.</summary>
internal sealed class SingleSpacedReader(TextReader inner) : TextReader
{
    private char _previous = '\n';

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int kept = 0;
        while (kept < buffer.Length && inner.Read(buffer[kept..]) is > 0 and var count)
        {
            foreach (char next in buffer.Slice(kept, count))
            {
                if (next != ' ' || _previous is not (' ' or '\n' or '\r'))
                {
                    buffer[kept++] = next;
                }

                _previous = next;
            }
        }

        return kept;
    }

    public override int Read()
    {
        Span<char> one = stackalloc char[1];
        return Read(one) == 0 ? -1 : one[0];
    }

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}

namespace RGtd.Data;

/// <summary>A position of its own in a file, which it leaves open.</summary>
internal sealed class FileCursor(FileStream file) : ReadOnlyStream
{
    public override bool CanSeek => true;

    public override long Length { get; } = file.Length;

    public override long Position { get; set; }

    public override int Read(Span<byte> buffer)
    {
        int wanted = (int)Math.Clamp(Length - Position, 0, buffer.Length);
        int count = RandomAccess.Read(file.SafeFileHandle, buffer[..wanted], Position);
        Position += count;
        return count;
    }

    public override long Seek(long offset, SeekOrigin origin)
    {
        long target = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };
        Position = target >= 0 ? target : throw new IOException("An offset points before the start of the file.");
        return target;
    }
}

import { useState, type ReactNode } from 'react';

interface DropZoneProps {
  readonly label: string;
  readonly hint: string;
  readonly multiple?: boolean;
  readonly onFiles: (files: File[]) => void;
}

/** The file input lies unseen over the whole zone, so the browser handles the click, the keyboard and the drop. */
export function DropZone({ label, hint, multiple, onFiles }: DropZoneProps): ReactNode {
  const [over, setOver] = useState(false);
  return (
    <label className={over ? 'drop over' : 'drop'}>
      <strong>{label}</strong>
      <span className="muted">{hint}</span>
      <input
        type="file"
        multiple={multiple}
        onDragEnter={() => setOver(true)}
        onDragLeave={() => setOver(false)}
        onDrop={() => setOver(false)}
        onChange={({ target }) => {
          const files = [...(target.files ?? [])];
          // So that the same file, once mended, can be chosen again.
          target.value = '';
          if (files.length > 0) onFiles(files);
        }}
      />
    </label>
  );
}

import { command, figuresFlag, lazily } from '../program.js';

const reports = (): Promise<typeof import('./report.js')> => import('./report.js');

export function declareReportCommands(): void {
  command(
    'report <dir>',
    'rebuild report.html without simulating',
    'report out/study --figures svg,png,pdf',
  )
    .option(...figuresFlag)
    .action(lazily(reports, 'reportCommand'));

  command(
    'export <dir>',
    'write the summary and any records for MATLAB or Python',
    'export out/study --format mat',
  )
    .option('--format <csv|mat|npz>', 'the format', 'csv')
    .action(lazily(reports, 'exportCommand'));
}

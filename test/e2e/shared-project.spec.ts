import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { addRemoteWriter } from '../support/remote-writer.ts';
import { expect, test } from './support/fixture.ts';

test('a project that another computer has open is read-only until it is taken over', async ({ hindcast }) => {
  const { page, home } = hindcast;
  const banner = page.getByRole('region', { name: 'Project access' });
  const model = 'var y; varexo e; model(linear); y = e; end;';
  await hindcast.createProject('Shared');
  const files = readdirSync(home, { recursive: true, encoding: 'utf8' });
  const writer = addRemoteWriter(
    join(
      home,
      files.find((file) => file.endsWith('Shared.hindcast'))!,
    ),
  );

  await hindcast.importFile('ar.mod', model);
  await expect(page.getByRole('alert')).toContainText('read-only here, because ada on FORECAST-7');
  await expect(banner).toContainText('Read-only: ada on FORECAST-7 has this project open');
  await expect(hindcast.getButton('Take over')).toBeHidden();

  writer.release();
  await hindcast.getButton('Take over').click();
  await expect(banner).toBeHidden();
  await hindcast.importFile('ar.mod', model);
  await expect(hindcast.getSidebarEntry('Models', 'ar')).toBeVisible();
});
